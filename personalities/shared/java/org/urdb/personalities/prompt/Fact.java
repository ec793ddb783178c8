package org.urdb.personalities.prompt;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.urdb.core.DebugException;

/**
 * A line that a helper has printed for URDB: after the mark, a kind and its fields, parted by tabs.
 */
record Fact(String kind, List<String> fields) {
  private static final Pattern ESCAPE = Pattern.compile("\\\\([\\\\tn])");

  /** The line has one character for each byte. */
  static Fact parse(String line) {
    String text = new String(line.getBytes(ISO_8859_1), UTF_8);
    List<String> fields = Stream.of(text.split("\t", -1)).map(Fact::unescaped).toList();
    return new Fact(fields.get(0), fields.subList(1, fields.size()));
  }

  private static String unescaped(String field) {
    return ESCAPE
        .matcher(field)
        .replaceAll(
            found ->
                switch (found.group(1)) {
                  case "t" -> "\t";
                  case "n" -> "\n";
                  default -> Matcher.quoteReplacement("\\");
                });
  }

  static Optional<Fact> first(List<Fact> facts, String kind) {
    return facts.stream().filter(each -> each.is(kind)).findFirst();
  }

  boolean is(String other) {
    return kind.equals(other);
  }

  String text(int index) {
    if (index >= fields.size()) {
      throw garbled("has too few fields");
    }
    return fields.get(index);
  }

  int number(int index) {
    if (!text(index).matches("\\d{1,9}")) {
      throw garbled("needs a number in field " + (index + 1));
    }
    return Integer.parseInt(text(index));
  }

  private DebugException garbled(String fault) {
    return new DebugException(
        "The personality's helper printed a line that %s: %s %s".formatted(fault, kind, fields));
  }
}
