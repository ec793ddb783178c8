package org.urdb.personalities.matlab;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The stand-in runs on Octave, so it would accept syntax that MATLAB does not. */
class HelperSyntaxTest {
  private static final Pattern STRING_OR_COMMENT =
      Pattern.compile("(?<![\\w)\\]}.'])'(?:[^']|'')*+'|%.*");

  private static final Pattern OCTAVES_OWN =
      Pattern.compile(
          "[\"!#]|[-+*/|&]=|\\+\\+|(?<![\\w.])_|(?<!@\\(\\w{0,9})[)\\]'][({]"
              + "|\\b(end(if|for|while|function|switch)|unwind_protect|until|printf|rows|numfields)\\b");

  @Test
  void whatMatlabRunsKeepsToItsSyntax() throws IOException {
    List<Path> shared =
        List.of(Path.of("octave/helper/urdb_trees__.m"), Path.of("octave/helper/urdb_values__.m"));
    try (Stream<Path> own = Files.list(Path.of("matlab/helper"))) {
      for (Path file : Stream.concat(shared.stream(), own).toList()) {
        assertThat(octavesOwnIn(file)).as("%s", file).isEmpty();
      }
    }
    assertThat(octavesOwnIn(Path.of("octave/helper/urdb_dialect__.m")))
        .contains("    names = who('global')(:)';");
  }

  private static List<String> octavesOwnIn(Path file) throws IOException {
    return Files.readAllLines(file).stream()
        .filter(line -> OCTAVES_OWN.matcher(STRING_OR_COMMENT.matcher(line).replaceAll("0")).find())
        .toList();
  }
}
