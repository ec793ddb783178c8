package org.urdb.adapter.questions;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.urdb.adapter.support.Programs;

/** {@code urdb compare}, on programs of other people's with one line changed. */
class CompareIT {
  @TempDir Path folder;

  private Path version(String name, String text, String line, String changed) throws IOException {
    assertThat(text).containsOnlyOnce(line);
    return Files.writeString(folder.resolve(name), text.replace(line, changed));
  }

  private static String compare(Object... words) {
    return Programs.run(
        Programs.urdb(
            Stream.concat(Stream.of("compare"), Stream.of(words).map(Object::toString))
                .toArray(String[]::new)),
        "");
  }

  private static String place(Path source, String tag) {
    return source.getFileName() + ":" + Programs.line(source, tag) + " ";
  }

  @Test
  void findsARegressionInPythonsTextwrapThoughItsLinesHaveMoved() throws IOException {
    String textwrap =
        Programs.run(
                List.of("python3", "-c", "import textwrap; print(open(textwrap.__file__).read())"),
                "")
            + "fill('a few words that go on for some lines and end', 20)\nfill('again', 9)\n";
    String line = "width = self.width - len(indent)";
    Path good = version("good.py", textwrap, line, line + "  # @width");
    Path bad =
        version("bad.py", "unused = 0\n" + textwrap, line, line + " - (len(lines) == 2)  # @width");
    assertThat(compare("--expression", "width", good, bad))
        .contains(
            place(good, "width") + "in _wrap_chunks: width stays 20",
            place(bad, "width") + "in _wrap_chunks: width = 19",
            "This is the first difference.");
    assertThat(compare("--expression", "width", good, good))
        .contains("takes the same values in both");
  }

  @ParameterizedTest
  @CsvSource({
    "c,order->price -= amount",
    "pl,$order->{price} -= $amount",
    "py,order.price -= amount"
  })
  void namesTheStatementAndBothValuesToADepth(String language, String discount) throws IOException {
    Path good = Programs.source("questions/shop." + language);
    String text = Programs.read(good);
    Path bad = version("bad." + language, text, discount, discount + " + 1");
    String price = discount.replaceFirst(" .*", "");
    assertThat(compare("-e", price, Programs.runnable(good), Programs.runnable(bad)))
        .contains(
            place(good, "discount") + "in discount: " + price + " = 495",
            place(bad, "discount") + "in discount: " + price + " = 494");
    assertThat(compare("-e", price, "--depth", 2, Programs.runnable(good), Programs.runnable(bad)))
        .contains("in sell: " + price + " = 494")
        .doesNotContain("in discount");
  }

  @ParameterizedTest
  @ValueSource(strings = {"py", "c"})
  void bisectsALongRunAndSaysSo(String language) throws IOException {
    Path good = Programs.source("questions/long." + language);
    Path bad =
        version(
            "bad." + language, Programs.read(good), "total * 31", "total * 31 + (turn == 2500)");
    List<List<String>> after = AddedPrints.of(bad, folder, "round", true, List.of("3000"), "total");
    assertThat(compare("-e", "total", Programs.runnable(good), Programs.runnable(bad), "--", 3000))
        .contains(
            "it was " + after.get(2499).get(0) + " in both",
            place(bad, "round"),
            "total = " + after.get(2500).get(0))
        .containsPattern(
            language.equals("c")
                ? "Bisection found this difference"
                : "first difference|Bisection found");
  }

  @Test
  void saysWhichPartDiffersAndRefusesWhatItCannotCompare() throws IOException {
    Path good = Programs.ROOT.resolve("examples/orders.py");
    Path bad = version("bad.py", Programs.read(good), "visits > 2", "visits > 3");
    assertThat(compare("-e", "orders", good, bad))
        .contains("[3].price: -10 → 15", "ended with AssertionError");
    assertThat(
            Programs.run(
                Programs.urdb("compare", "-e", "missing", good.toString(), bad.toString()), "", 1))
        .contains("missing has no value at any stop");
    assertThat(
            Programs.run(
                Programs.urdb("compare", "-e", "x", good.toString(), "/no/such.py"), "", 1))
        .contains("/no/such.py");
  }
}
