package org.urdb.core.questions;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.urdb.core.Printed;

class OutputTest {
  /** Latest first, each with its number as its tick. */
  private static Stream<Printed> pieces(String... texts) {
    return IntStream.range(0, texts.length)
        .map(i -> texts.length - 1 - i)
        .mapToObj(
            i -> new Printed(new String(texts[i].getBytes(UTF_8), ISO_8859_1), 1, 1, i, i, 0));
  }

  @Test
  void aTextIsFoundInTheLatestPieceThatBeginsIt() {
    String[] texts = {"total é\n", "a to", "t", "al é\n", "tot"};
    assertThat(Output.lastWith("total é", pieces(texts)).map(Printed::tick)).contains(1L);
    assertThat(Output.lastWith("é\r\n", pieces(texts)).map(Printed::tick)).contains(3L);
    assertThat(Output.lastWith("totals", pieces(texts))).isEmpty();
  }

  @Test
  void linesBelongToThePiecesThatBeginThem() {
    String[] texts = {"a\n", "b", "é\n\nd", "e\n", "f"};
    assertThat(Output.lastLines(9, pieces(texts)))
        .map(line -> line.piece().tick() + line.text())
        .containsExactly("0a", "1bé", "2", "2de", "4f");
    assertThat(Output.lastLines(2, pieces(texts)))
        .map(Output.Line::text)
        .containsExactly("de", "f");
  }
}
