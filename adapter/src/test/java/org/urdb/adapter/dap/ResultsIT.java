package org.urdb.adapter.dap;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.urdb.adapter.support.Debuggee;
import org.urdb.adapter.support.Programs;

/** What a step has returned, and what a change to a container was. */
class ResultsIT {
  @ParameterizedTest
  @ValueSource(strings = {"py", "pl", "m", "cpp"})
  void aStepShowsWhatItsCallsReturnedAlsoInThePast(String language) {
    try (Debuggee program = startedAt("returns." + language, "both")) {
      program.breakAt();
      for (int visit = 0; visit < 2; visit++) {
        program.move("next");
        assertThat(returned(program))
            .containsExactly("twice() returned 2", "twice() returned 10", "twice() returned 20");
        program.move("stepBack");
        assertThat(returned(program)).isEmpty();
      }
      program.move("stepIn");
      program.assertAt("inside");
      program.move("stepOut");
      assertThat(returned(program)).containsExactly("twice() returned 2");
    }
  }

  @ParameterizedTest
  @CsvSource({"py, 'left'", "pl, 0", "m, {1}"})
  void aReturnedValueOpensButCannotBeChanged(String language, String firstPart) {
    try (Debuggee program = startedAt("returns." + language, "parts")) {
      program.move("next");
      int locals = program.scope(0);
      int pair = program.children(locals).get("pair() returned").get("variablesReference").asInt();
      Map.Entry<String, JsonNode> first = program.children(pair).entrySet().iterator().next();
      assertThat(first.getKey()).contains(firstPart);
      assertThat(first.getValue().get("value").asText()).isEqualTo("[1, 2]");
      assertThat(first.getValue().has("evaluateName")).isFalse();
      assertThat(
              program.client.refusal(
                  "setVariable",
                  "variablesReference",
                  locals,
                  "name",
                  "pair() returned",
                  "value",
                  "1"))
          .contains("cannot be changed");
    }
  }

  @Test
  void aLineWithManyCallsSaysThatSomeAreLeftOutAndAnErrorReturnsNothing() {
    try (Debuggee program = startedAt("returns.py", "many")) {
      program.move("next");
      assertThat(returned(program)).hasSize(8);
      assertThat(program.locals()).containsKey("(more)").containsEntry("many", "9999900000");
      program.move("next");
      program.assertAt("fails");
      program.move("next");
      assertThat(returned(program)).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"g++", "clang++"})
  void everyKindOfValueIsFoundWhereTheCompilerHasPutIt(String compiler) {
    Path source = Programs.source("results/returns.cpp");
    Path built =
        Programs.builtBy(compiler, source, compiler.equals("g++") ? "-O0" : "-fstandalone-debug");
    try (Debuggee program = Debuggee.launch(source.toString(), "program", built.toString())) {
      program.breakAt("kinds");
      program.start();
      List<String> all = new ArrayList<>();
      while (program.line() != program.line("end")) {
        program.move("next");
        returned(program).forEach(each -> all.add(each.replaceAll("\\(\\) returned|0x\\w+ ?", "")));
      }
      assertThat(all)
          .containsExactly(
              "letter 113 'q'",
              "truth true",
              "half 2.5",
              "third 0.25",
              "precise 1.5",
              "word \"word\"",
              "reference 7",
              "point {x = 3, y = -4}",
              "mixed {weight = 2.5, count = 9}",
              "owner {id = 42}",
              "large {parts = {1, 2, 3, 4}}",
              "text \"some text\"",
              "numbers std::vector of length 2, capacity 2 = {5, 6}",
              "boxed std::unique_ptr<int> = {get() = }");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      py  | numbers  | [300] = 9 is added | stock  | ['part 400'].count: 400 → 0
      pl  | @numbers | [300] = 9 is added | %stock | {part400}{count}: 400 → 0
      m   | numbers  | (301) = 9 is added | stock  | .counts(1,1): 400 → 0
      """)
  void aChangeFarIntoAContainerIsShownAsTheDifference(
      String language, String list, String inserted, String nested, String changed) {
    try (Debuggee program = startedAt("containers." + language, "end")) {
      assertChange(program, nested, changed, "nested");
      assertChange(program, list, inserted, "inserted");
    }
  }

  @Test
  void aChangeInCppLandsOnTheUsersStatement() {
    try (Debuggee program = startedAt("containers.cpp", "end")) {
      assertChange(program, "seen", "5 is removed", "removed");
      assertChange(program, "by_id", "[7].count: 1 → 70", "by_id");
      assertChange(program, "stock", "[\"screw\"] = 3 is added", "added");
      assertChange(program, "numbers", "[300] = 9 is added", "inserted");
      assertChange(program, "items", "[0] = {name = \"nut\", count = 4} is added", "pushed");
      assertThat(program.frames()).hasSize(1);
    }
  }

  @Test
  void itemsOfMapsAndWhatSmartPointersHoldCanBeWatched() {
    try (Debuggee program = startedAt("containers.cpp", "end")) {
      program.breakAt();
      Map<String, List<String>> paths =
          Map.of(
              "stock", List.of("[\"odd {} \\\"name\\\"\"]"),
              "by_id", List.of("[7]", "count"),
              "shades", List.of("[Colour::red]"),
              "grid", List.of("[{first = 1, second = 2}]"),
              "queue", List.of("[1]"),
              "only", List.of("count"),
              "common", List.of("*"));
      paths.forEach(
          (variable, path) -> {
            JsonNode item = program.children(program.scope(0)).get(variable);
            int parent = 0;
            for (String step : path) {
              parent = item.get("variablesReference").asInt();
              item = program.children(parent).get(step);
            }
            JsonNode offer =
                program.client.ask(
                    "dataBreakpointInfo",
                    "variablesReference",
                    parent,
                    "name",
                    item.get("name").asText());
            assertThat(offer.get("dataId").isTextual()).as("%s", offer).isTrue();
            JsonNode change = program.reverseWatch(item.get("evaluateName").asText());
            assertThat(change.get("after")).isEqualTo(item.get("value"));
            program.assertAt(variable);
            program.move("restore", "name", "present");
          });
      assertThat(
              program.client.refusal(
                  "evaluate", "expression", "stock[\"none\"]", "context", "repl"))
          .isEqualTo("There is no key \"none\".");
    }
  }

  private static void assertChange(
      Debuggee program, String expression, String difference, String tag) {
    JsonNode change = program.reverseWatch(expression, "mode", "exact");
    assertThat(change.path("difference").asText()).isEqualTo(difference);
    assertThat(change.get("description").asText()).contains(difference);
    program.assertAt(tag);
  }

  private static Debuggee startedAt(String name, String tag) {
    Debuggee program = Debuggee.launch("results/" + name);
    program.breakAt(tag);
    program.start();
    return program;
  }

  private static List<String> returned(Debuggee program) {
    return program
        .client
        .ask("variables", "variablesReference", program.scope(0))
        .get("variables")
        .valueStream()
        .filter(each -> each.get("name").asText().endsWith("() returned"))
        .map(each -> each.get("name").asText() + " " + each.get("value").asText())
        .toList();
  }
}
