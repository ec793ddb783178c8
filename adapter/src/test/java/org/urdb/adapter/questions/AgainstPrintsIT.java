package org.urdb.adapter.questions;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.urdb.adapter.questions.Asking.texts;
import static org.urdb.adapter.support.DapClient.map;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.urdb.adapter.support.Debuggee;
import org.urdb.adapter.support.Programs;
import org.urdb.adapter.support.Recordings;
import org.urdb.agent.Ptys;

/** Each answer equals what the program prints when print statements are really added to it. */
class AgainstPrintsIT {
  /** The main thread's. Each thread sells at a rate of its own. */
  private static final String MAIN_RATE = "10";

  @TempDir Path folder;
  private Debuggee debuggee;
  private List<String> arguments;
  private boolean seesThreads;

  /** What the program has printed as it was recorded. */
  private Optional<String> output = Optional.empty();

  @ParameterizedTest
  @CsvSource({
    "py,false,false",
    "py,true,false",
    "py,true,true",
    "c,false,false",
    "c,true,false",
    "c,true,true",
    "pl,false,false",
    "pl,true,false",
    "pl,false,true"
  })
  void everyQuestion(String language, boolean threaded, boolean recorded) {
    arguments = threaded ? List.of("threads") : List.of();
    seesThreads = threaded && !language.equals("pl");
    String program = "questions/shop." + language;
    try (Debuggee launched =
        recorded ? replay(program) : Debuggee.launch(program, "args", arguments)) {
      debuggee = launched;
      debuggee.breakAt("end");
      debuggee.start();
      if (recorded) {
        debuggee.move("reverseContinue");
      }
      debuggee.client.ask("checkpoint", "name", "end");
      JsonNode hits = checkHits();
      assertThat(texts(hits.get("notes"))).hasSize(threaded && !seesThreads ? 1 : 0);
      checkCalls();
      checkHistoryOfGlobal();
      checkWhy();
      debuggee.assertAt("end");
      checkOutput();
      checkHistoryOfLocalAndField();
      JsonNode last = hits.get("hits").get(hits.get("total").asInt() - 1);
      debuggee.move("restore", "name", last.get("name"));
      debuggee.assertAt("total");
      assertThat(debuggee.thread()).isEqualTo(last.get("threadId").asInt());
      assertThat(Stream.of("rate", "i", "gross", "total").map(debuggee::variable))
          .containsExactlyElementsOf(texts(last.get("values")));
    }
  }

  private Debuggee replay(String program) {
    Path source = Programs.source(program);
    Path file = folder.resolve("run.urdb");
    Path runnable = Programs.runnable(source);
    Object[] words = Stream.concat(Stream.of(runnable), arguments.stream()).toArray();
    // On a terminal, each line is written by the statement that prints it.
    Process terminal = Ptys.start(Recordings.command(file, words), System.getenv());
    output =
        Optional.of(
            terminal
                .inputReader(UTF_8)
                .lines()
                .filter(line -> !line.startsWith("urdb: "))
                .collect(Collectors.joining("\n")));
    return Recordings.open(file, source);
  }

  private List<List<String>> printed(String tag, boolean after, String... names) {
    String[] variables =
        Stream.of(names)
            .map(
                name ->
                    name.equals("price")
                        ? Asking.field(debuggee, "order", name)
                        : debuggee.spelled(name))
            .toArray(String[]::new);
    return AddedPrints.of(
        debuggee.source, folder, tag, after, seesThreads ? arguments : List.of(), variables);
  }

  /** The order among threads differs from run to run. The first value of each row is its rate. */
  private static Map<String, List<List<String>>> byThread(List<List<String>> rows) {
    return rows.stream().collect(Collectors.groupingBy(row -> row.get(0)));
  }

  private List<String> inMainThread(String tag, boolean after, String name) {
    return byThread(printed(tag, after, "rate", name)).get(MAIN_RATE).stream()
        .map(row -> row.get(1))
        .toList();
  }

  private JsonNode checkHits() {
    String[] names = {"rate", "i", "gross", "total"};
    List<String> expressions = Stream.of(names).map(debuggee::spelled).toList();
    List<List<String>> expected = printed("total", false, names);
    JsonNode hits = Asking.hits(debuggee, "total", expressions);
    assertThat(byThread(Asking.values(hits))).isEqualTo(byThread(expected));
    assertThat(hits.get("total").asInt()).isEqualTo(expected.size());
    assertThat(
            hits.get("hits")
                .valueStream()
                .map(hit -> hit.get("threadId") + ":" + hit.at("/values/0"))
                .distinct())
        .hasSize(seesThreads ? 3 : 1);

    JsonNode large =
        Asking.hits(
            debuggee, "total", expressions, "condition", debuggee.spelled("gross") + " > 400");
    assertThat(byThread(Asking.values(large)))
        .isEqualTo(
            byThread(expected.stream().filter(row -> Integer.parseInt(row.get(2)) > 400).toList()));

    JsonNode counts =
        debuggee.client.ask("hitCounts", "source", map("path", debuggee.source.toString()));
    assertThat(
            counts
                .get("lines")
                .valueStream()
                .filter(each -> each.get("line").asInt() == debuggee.line("total"))
                .map(each -> each.get("count").asInt()))
        .containsExactly(expected.size());
    return hits;
  }

  private void checkCalls() {
    List<List<String>> calls =
        debuggee
            .client
            .ask("calls", "function", "tax")
            .get("calls")
            .valueStream()
            .map(
                call ->
                    Stream.of("/arguments/1", "/arguments/0", "/result")
                        .map(part -> call.at(part).asText())
                        .toList())
            .toList();
    assertThat(byThread(calls)).isEqualTo(byThread(printed("due", false, "rate", "net", "due")));
  }

  private void checkHistoryOfGlobal() {
    List<String> expected = printed("sold", true, "sold").stream().map(row -> row.get(0)).toList();
    assertThat(Asking.history(debuggee, debuggee.spelled("sold"), "expression"))
        .filteredOn(change -> !change.endsWith(">0"))
        .isEqualTo(changes("0", expected));
  }

  private static List<String> changes(String first, List<String> values) {
    return IntStream.range(0, values.size())
        .mapToObj(i -> List.of(i == 0 ? first : values.get(i - 1), values.get(i)))
        .filter(pair -> !pair.get(0).equals(pair.get(1)))
        .map(pair -> String.join(">", pair))
        .toList();
  }

  private void checkWhy() {
    JsonNode result =
        debuggee.client.ask("why", "expression", debuggee.spelled("result"), "depth", 3);
    JsonNode sum = input(result, "sell(", "sum", null);
    JsonNode total = input(sum, "total", "total", last(inMainThread("total", true, "total")));
    input(sum, "order", "discount", last(inMainThread("sold", false, "price")));
    input(total, "total", "total", last(inMainThread("total", false, "total")));
    JsonNode gross = input(total, "gross", "gross", last(inMainThread("total", false, "gross")));
    assertThat(gross.at("/change/inputs"))
        .hasSize(2)
        .allMatch(cut -> cut.get("note").asText().contains("depth"));

    debuggee.move("restore", "name", total.at("/change/name"));
    JsonNode tax =
        input(
            debuggee.client.ask("why", "expression", debuggee.spelled("gross")),
            "tax(",
            "due",
            last(inMainThread("due", false, "due")));
    JsonNode net = named(input(tax, "due", "tax", tax.get("value").asText()), "net");
    assertThat(net.get("value").asText()).isEqualTo(last(inMainThread("due", false, "net")));
    JsonNode passed = debuggee.source.toString().endsWith(".pl") ? named(net, "_[0]") : net;
    assertThat(passed.at("/change/line").asInt()).isEqualTo(debuggee.line("gross"));
    assertThat(passed.at("/change/inputs").findValuesAsText("expression"))
        .startsWith(debuggee.spelled("i"));
    debuggee.move("restore", "name", "end");
  }

  private JsonNode input(JsonNode value, String name, String tag, String expected) {
    JsonNode input = named(value, name);
    assertThat(input.at("/change/line").asInt()).as("%s", input).isEqualTo(debuggee.line(tag));
    assertThat(input.get("value").asText())
        .isEqualTo(expected == null ? value.get("value").asText() : expected);
    return input;
  }

  private static JsonNode named(JsonNode value, String name) {
    return value
        .at("/change/inputs")
        .valueStream()
        .filter(each -> each.get("expression").asText().replace("$", "").startsWith(name))
        .findFirst()
        .orElseThrow(() -> new AssertionError("no input " + name + " in " + value));
  }

  private static String last(List<String> values) {
    return values.get(values.size() - 1);
  }

  private void checkOutput() {
    for (List<String> row : printed("report", false, "rate", "total")) {
      debuggee.move("restore", "name", "end");
      debuggee.move("reverseOutput", "text", "rate " + row.get(0) + " makes");
      debuggee.assertAt("report");
      assertThat(List.of(debuggee.variable("rate"), debuggee.variable("total"))).isEqualTo(row);
    }
    JsonNode lines = debuggee.client.ask("outputLines").get("lines");
    assertThat(lines.findValuesAsText("text"))
        .containsExactlyInAnyOrderElementsOf(output.orElseGet(debuggee::output).lines().toList());
    JsonNode own =
        lines
            .valueStream()
            .filter(line -> line.get("text").asText().contains("rate " + MAIN_RATE))
            .findFirst()
            .orElseThrow();
    debuggee.move("restore", "name", own.get("name"));
    debuggee.assertAt("report");
    assertThat(isInFuture(own)).isTrue();
    debuggee.move("next");
    assertThat(isInFuture(own)).isFalse();
  }

  private boolean isInFuture(JsonNode line) {
    return debuggee
        .client
        .ask("outputLines")
        .get("lines")
        .valueStream()
        .anyMatch(
            each -> each.get("name").equals(line.get("name")) && each.get("future").asBoolean());
  }

  /** What a variable of C holds before it is first set is none of the program's business. */
  private void checkHistoryOfLocalAndField() {
    assertThat(Asking.history(debuggee, debuggee.spelled("total"), "expression"))
        .filteredOn(change -> !change.endsWith(">0"))
        .isEqualTo(changes("0", inMainThread("total", true, "total")));
    assertThat(Asking.history(debuggee, Asking.field(debuggee, "order", "price"), "object"))
        .filteredOn(change -> !change.matches(".*>(0|500)"))
        .isEqualTo(changes("500", inMainThread("sold", false, "price")));
  }
}
