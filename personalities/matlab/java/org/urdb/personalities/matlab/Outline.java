package org.urdb.personalities.matlab;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.urdb.personalities.counting.SourceText;
import org.urdb.personalities.counting.Sources;
import org.urdb.personalities.octave.OctaveStatements;

/**
 * What the layout of a .m file says.
 *
 * @param openings the first statement of the script, and of each function
 */
record Outline(List<String> lines, boolean isScript, List<Integer> openings) {
  static Outline of(Path file) {
    return of(
        file.toString().endsWith(".m") && Files.isRegularFile(file) && Files.isReadable(file)
            ? Sources.linesOf(file)
            : List.of());
  }

  private static Outline of(List<String> lines) {
    NavigableSet<Integer> statements = OctaveStatements.in(lines).lines();
    List<String> plain = SourceText.inAscii(lines);
    List<Integer> headers =
        IntStream.rangeClosed(1, plain.size())
            .filter(line -> plain.get(line - 1).matches("\\s*(function|classdef)\\b.*"))
            .boxed()
            .toList();
    boolean isScript =
        !statements.isEmpty() && (headers.isEmpty() || statements.first() < headers.get(0));
    return new Outline(
        lines,
        isScript,
        Stream.concat(Stream.of(1), headers.stream())
            .map(statements::ceiling)
            .filter(Objects::nonNull)
            .distinct()
            .toList());
  }

  String line(int number) {
    return number >= 1 && number <= lines.size() ? lines.get(number - 1) : "";
  }
}
