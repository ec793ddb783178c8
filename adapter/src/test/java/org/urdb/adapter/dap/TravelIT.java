package org.urdb.adapter.dap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.urdb.adapter.support.DapClient.map;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.urdb.adapter.support.Debuggee;
import org.urdb.adapter.support.Programs;

/** Going to a line or to a position, what the timeline says of each stop, and keeping the past. */
class TravelIT {
  @ParameterizedTest
  @ValueSource(strings = {"py", "c", "pl", "m"})
  void goesBackToALinesLatestStopOrSaysWhyNot(String language) {
    try (Debuggee program = atEndOfLoop(language)) {
      Map<String, Object> source = map("path", program.source.toString());
      assertThat(
              program.client.refusal(
                  "reverseTo", "threadId", 1, "source", source, "line", program.line("last")))
          .endsWith(":" + program.line("last") + " has not run before this point.");
      assertThat(program.client.refusal("reverseTo", "threadId", 1, "source", source))
          .contains("'line'");
      assertThat(program.client.refusal("reverseTo", "threadId", 1, "source", source, "line", 999))
          .contains("999");
      program.assertAt("after");
      for (String n : List.of("100", "99")) {
        program.move("reverseTo", "source", source, "line", program.line("body"));
        program.assertAt("body");
        assertThat(program.variable("n")).isEqualTo(n);
        assertThat(here(program).get("pass").asText()).isEqualTo(n);
      }
      program.move("undo", "count", 2);
      program.assertAt("after");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"py", "c", "pl", "m"})
  void seeksAlongTheRun(String language) {
    try (Debuggee program = atEndOfLoop(language)) {
      for (int percent : List.of(50, 25, 75)) {
        program.move("seek", "position", percent / 100.0);
        assertThat(100 * here(program).get("position").asDouble()).isCloseTo(percent, within(2.0));
        if (program.frames().size() > 1) {
          program.move("reverseStepOut");
        }
        assertThat(Double.parseDouble(program.variable("total")))
            .isBetween(sumTo(percent - 3), sumTo(percent + 3));
      }
      assertThat(program.client.refusal("seek", "threadId", 1, "position", 1.5))
          .startsWith("position:");
      program.move("seek", "position", 0);
      assertThat(here(program).get("name"))
          .isEqualTo(program.client.ask("timeline").at("/stops/0/name"));
      program.move("seek", "position", 1);
      assertThat(here(program).get("present").asBoolean()).isTrue();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"inventory.py", "linked_list.c", "ledger.pl", "cooling.m"})
  void aContinueAfterACrashKeepsThePast(String example) {
    try (Debuggee program =
        Debuggee.launch(Programs.ROOT.resolve("examples/" + example).toString())) {
      assertThat(program.start()).isEqualTo("exception");
      assertThat(program.console())
          .contains(program.stop().get("text").asText(), example + ":" + program.line());
      assertThat(program.move("continue")).isEqualTo("exit");
      assertThat(program.move("stepBack")).isEqualTo("step");
      assertThat(program.finish()).isNotZero();
      assertThat(program.restart("stopOnExit", false)).isEqualTo("exception");
      assertThat(program.move("continue")).isEqualTo("exited");
    }
  }

  @Test
  void whatRunsAfterACrashIsPartOfThePast() {
    try (Debuggee program = Debuggee.launch("results/cleanup.py", "checkpointIntervalMs", 1)) {
      assertThat(program.start()).isEqualTo("exception");
      assertThat(program.move("continue")).isEqualTo("exit");
      program.move("stepBack");
      program.assertAt("cleaned");
      assertThat(program.finish()).isOne();
    }
  }

  @Test
  void theRaisedFilterStopsAtEachThrowInBothDirections() {
    try (Debuggee program = Debuggee.launch("results/throws.cpp")) {
      assertThat(program.start()).isEqualTo("exit");
      program.client.ask("setExceptionBreakpoints", "filters", List.of("raised"));
      List<String> expected = List.of("int 1", "int 3", "std::out_of_range ");
      assertThat(throwsMet(program, "reverseContinue"))
          .containsExactly(expected.get(2), expected.get(1), expected.get(0));
      assertThat(throwsMet(program, "continue")).isEqualTo(expected);
      assertThat(program.restart("stopOnEntry", true)).isEqualTo("entry");
      assertThat(throwsMet(program, "continue")).isEqualTo(expected);
      assertThat(throwsMet(program, "reverseContinue")).hasSize(3);
      assertThat(program.finish()).isZero();
    }
  }

  /** The type of each, and the n that was thrown. */
  private static List<String> throwsMet(Debuggee program, String move) {
    List<String> met = new ArrayList<>();
    while (program.move(move).equals("exception")) {
      boolean isOwn = program.line() == program.line("own");
      program.assertAt(isOwn ? "own" : "library");
      met.add(
          program.stop().get("text").asText().replace(": thrown here", " ")
              + (isOwn ? program.value("n") : ""));
    }
    return met;
  }

  @Test
  void anEditorIsToldToShowARefusedStep() {
    try (Debuggee program = Debuggee.launch("results/passes.py")) {
      JsonNode refusal = program.client.response(program.client.send("stepBack", "threadId", 1));
      assertThat(refusal.at("/body/error/showUser").asBoolean()).as("%s", refusal).isTrue();
    }
  }

  @Test
  void vsCodeIsToldOfAMoveBackThatCannotMove() {
    try (Debuggee program = Debuggee.of("results/passes.py", "clientID", "vscode").launching()) {
      program.start();
      assertThat(program.move("reverseContinue")).isEqualTo("entry");
      assertThat(program.client.printed("important")).isEmpty();
      assertThat(program.move("stepBack")).isEqualTo("entry");
      assertThat(program.client.printed("important")).isEqualTo("There is no earlier stop.\n");
    }
  }

  private static Debuggee atEndOfLoop(String language) {
    Debuggee program = Debuggee.launch("results/passes." + language);
    program.breakAt("after");
    program.start();
    return program;
  }

  private static JsonNode here(Debuggee program) {
    return program.client.ask("timeline").get("current");
  }

  private static double sumTo(int n) {
    return n * (n + 1) / 2.0;
  }
}
