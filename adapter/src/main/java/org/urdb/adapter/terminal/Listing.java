package org.urdb.adapter.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A stretch of a source file. It is empty if the file cannot be read. */
record Listing(Path file, int first, int last) {
  static Listing around(Path file, int line, int context) {
    return new Listing(file, Math.max(1, line - context), line + context);
  }

  /** The next lines, as many as given. */
  Listing following(int count) {
    return new Listing(file, last + 1, last + count);
  }

  Listing preceding(int count) {
    return new Listing(file, Math.max(1, first - count), first - 1);
  }

  /** {@code marked} is the line that gets an arrow, if any. */
  String show(int marked, Style style) {
    List<String> lines = lines();
    return IntStream.rangeClosed(first, Math.min(lines.size(), last))
        .mapToObj(
            number -> show(number, lines.get(number - 1).stripTrailing(), number == marked, style))
        .collect(Collectors.joining("\n"));
  }

  private static String show(int number, String text, boolean marked, Style style) {
    String rest = text.isEmpty() ? "" : "  " + text;
    return marked
        ? style.strong("=> %4d".formatted(number) + rest)
        : style.faint("   %4d".formatted(number)) + rest;
  }

  List<String> lines() {
    try {
      return new String(Files.readAllBytes(file), UTF_8).lines().toList();
    } catch (IOException unreadable) {
      return List.of();
    }
  }
}
