package org.urdb.adapter.dap;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.urdb.adapter.support.Debuggee;
import org.urdb.adapter.support.Programs;

class ValuesIT {
  @Test
  void showsPythonValuesOfAnySizeAndTemper() {
    try (Debuggee debuggee =
        Debuggee.launch("python/values.py", "env", Map.of("PYTHONBREAKPOINT", "0"))) {
      debuggee.breakAt("show");
      debuggee.start();
      Map<String, JsonNode> locals = debuggee.children(debuggee.scope(0));
      assertPagesTenMillion(debuggee, locals.get("numbers"), "5000");
      assertThat(debuggee.locals())
          .containsEntry("text", "'héllo'")
          .containsEntry("cycle", "[1, [...]]");
      assertThat(debuggee.locals().get("hidden"))
          .contains("its repr failed with RuntimeError: no repr");
      JsonNode corner = child(debuggee, locals.get("table"), "'corner'");
      assertThat(child(debuggee, corner, "y").get("evaluateName").asText())
          .isEqualTo("table['corner'].y");
      debuggee.client.ask(
          "setVariable",
          "variablesReference",
          corner.get("variablesReference"),
          "name",
          "y",
          "value",
          "len(text)");
      assertThat(debuggee.value("table['corner'].y")).isEqualTo("5");

      assertThat(debuggee.value("Endless()")).contains("took too long");
      assertThat(debuggee.client.refusal("evaluate", "expression", "sum(iter(int, 1))"))
          .contains("took too long");
      assertThat(debuggee.client.refusal("evaluate", "expression", "missing"))
          .isEqualTo("NameError: name 'missing' is not defined");
      debuggee.evaluate("whatis text", "repl");
      assertThat(debuggee.console()).isEqualTo("<class 'str'>\n");
      assertThat(
              debuggee
                  .client
                  .ask("completions", "text", "table.move", "column", 11)
                  .findValuesAsText("label"))
          .containsExactly("move_to_end");
      assertThat(debuggee.finish()).isZero();
      assertThat(debuggee.output()).isEmpty();
    }
  }

  @Test
  void showsCppValuesAlsoBeforeTheyAreConstructed() {
    try (Debuggee debuggee = Debuggee.launch("c/values.cpp")) {
      debuggee.breakAt("show");
      debuggee.start();
      Map<String, JsonNode> locals = debuggee.children(debuggee.scope(0));
      assertPagesTenMillion(debuggee, locals.get("numbers"), "[5000]");
      assertThat(debuggee.locals())
          .containsEntry("text", "\"hello\"")
          .containsEntry("row", "{1, 2, 3}");
      assertThat(
              child(debuggee, child(debuggee, locals.get("table"), "[\"corner\"]"), "y")
                  .get("value")
                  .asText())
          .isEqualTo("4");
      assertThat(
              child(debuggee, child(debuggee, locals.get("cycle"), "next"), "next")
                  .get("evaluateName")
                  .asText())
          .isEqualTo("cycle.next->next");
      assertThat(child(debuggee, locals.get("wild"), "next").get("value").asText())
          .contains("Cannot access memory");
      assertThat(debuggee.value("half(visits) + owned->y + numbers.size()"))
          .isEqualTo("10000009.5");
      debuggee.client.ask(
          "setVariable",
          "variablesReference",
          locals.get("row").get("variablesReference"),
          "name",
          "[1]",
          "value",
          "half(18)");
      assertThat(debuggee.value("row")).isEqualTo("{1, 9, 3}");
      assertThat(debuggee.client.refusal("evaluate", "expression", "follow(wild)"))
          .isEqualTo("The call crashed with SIGSEGV.");
      assertThat(debuggee.client.refusal("evaluate", "expression", "follow(&cycle)"))
          .isEqualTo("The call took too long.");
      debuggee.evaluate("ptype Point", "repl");
      assertThat(debuggee.console()).contains("struct Point");

      String drawn = debuggee.value("drawn");
      debuggee.reverseWatch("numbers[5000]");
      debuggee.assertAt("store");
      assertThat(debuggee.value("drawn")).isEqualTo(drawn);
      debuggee.move("restore", "name", "start");
      assertThat(debuggee.locals()).containsKeys("numbers", "table", "text", "owned");
      assertThat(debuggee.finish()).isZero();
    }
  }

  @Test
  void showsTheLocalsOfAnInlinedCallBothWays() {
    String optimised = Programs.runnable(Programs.source("c/inlined.c"), "-O2").toString();
    try (Debuggee debuggee = Debuggee.launch("c/inlined.c", "program", optimised)) {
      assertThat(debuggee.start()).isEqualTo("exit");
      assertThat(Programs.run(List.of("nm", optimised), "")).doesNotContain("report");
      debuggee.breakAt("inside");
      for (int step = 0; step < 3; step++) {
        debuggee.move(step < 2 ? "reverseContinue" : "continue");
        int value = step == 1 ? 3 : 4;
        assertThat(debuggee.stack())
            .containsExactly("report:" + debuggee.line("inside"), "main:" + debuggee.line("call"));
        assertThat(debuggee.locals())
            .isEqualTo(Map.of("value", "" + value, "square", "" + value * value));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "python/recursion.py, 5000",
    "c/recursion.c, 5000",
    "perl/recursion.pl, 5000",
    "octave/recursion.m, 2000"
  })
  void travelsInADeepRecursion(String program, int deepest) {
    try (Debuggee debuggee = Debuggee.launch(program)) {
      debuggee.breakAt("bottom");
      debuggee.start();
      JsonNode page =
          debuggee.client.ask(
              "stackTrace", "threadId", 1, "startFrame", deepest - 100, "levels", 2);
      assertThat(page.get("totalFrames").asInt()).isEqualTo(deepest + 2);
      assertThat(
              debuggee
                  .client
                  .ask(
                      "evaluate",
                      "expression",
                      debuggee.spelled("depth"),
                      "frameId",
                      page.at("/stackFrames/1/id"))
                  .get("result")
                  .asText())
          .isEqualTo("99");
      int locals = debuggee.scope(0);
      debuggee.move("reverseStepOut");
      assertThat(debuggee.client.refusal("variables", "variablesReference", locals))
          .contains("no variable");
      assertThat(debuggee.variable("depth")).isEqualTo(Integer.toString(deepest - 1));
      assertThat(debuggee.client.refusal("scopes", "frameId", page.at("/stackFrames/1/id")))
          .contains("no frame");
    }
  }

  private static void assertPagesTenMillion(Debuggee debuggee, JsonNode numbers, String name) {
    int reference = numbers.get("variablesReference").asInt();
    assertThat(numbers.get("indexedVariables").asInt()).isEqualTo(10_000_000);
    assertThat(debuggee.values(reference, "filter", "indexed", "start", 5000, "count", 1))
        .isEqualTo(Map.of(name, "5000"));
    assertThat(debuggee.values(reference)).hasSize(1001).containsKey("[1000..9999999]");
  }

  private static JsonNode child(Debuggee debuggee, JsonNode parent, String name) {
    return debuggee.children(parent.get("variablesReference").asInt()).get(name);
  }
}
