package org.urdb.personalities;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.urdb.personalities.counting.Spans;

/**
 * Checks a reader of statements on a sample in which each is tagged "@stop". As in a real file,
 * each character is a byte.
 */
public record Layouts(Function<List<String>, Spans> reader, String sample, String comment) {
  private static final String BYTE_ORDER_MARK = "\357\273\277";

  /** Byte 0205 is in many letters of UTF-8, and is a line break to Java's patterns. */
  private static final List<String> PIECES =
      List.of(
          "\"", "'", "\\", "{", "}", "(", "]", ";", "#", "%", " ", "a", "...", "<<A", "=", "\205",
          "\351", "\0", "sub a", "end");

  public void checkComments() {
    List<String> lines = sample.lines().toList();
    List<Integer> tagged =
        IntStream.rangeClosed(1, lines.size())
            .filter(number -> lines.get(number - 1).contains("@stop"))
            .boxed()
            .toList();
    Mangler.repeat(
        100,
        mangler -> {
          String text =
              mangler.oneOf(List.of("", BYTE_ORDER_MARK))
                  + sample
                      .replace("@stop", "x" + mangler.soup(PIECES, 6))
                      .replace("nothing", "x" + mangler.soup(PIECES, 6));
          assertThat(firstLines(text.lines().toList())).as(text).containsExactlyElementsOf(tagged);
        });
  }

  public void checkDamage() {
    Mangler.repeat(
        200,
        mangler -> {
          List<String> lines = mangler.edit(sample, PIECES).lines().toList();
          assertThat(reader.apply(lines).lines())
              .allMatch(number -> !lines.get(number - 1).isBlank());
        });
  }

  /** Generated code and tables have these. A pattern that backtracks would not end. */
  public void checkLongLines() {
    Mangler.repeat(
        1,
        mangler -> {
          for (String piece : List.of("{a;", "'a',", "\\\"", "a ", "<<")) {
            String line = "x = " + piece.repeat(3000);
            assertThat(firstLines(List.of(comment, line))).containsExactly(2);
          }
        });
  }

  private List<Integer> firstLines(List<String> source) {
    Spans spans = reader.apply(source);
    return spans.lines().stream()
        .filter(line -> line.equals(Collections.min(spans.at(line))))
        .toList();
  }
}
