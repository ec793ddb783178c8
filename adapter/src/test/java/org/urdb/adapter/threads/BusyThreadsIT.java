package org.urdb.adapter.threads;

import static org.assertj.core.api.Assertions.assertThat;
import static org.urdb.adapter.support.DapClient.map;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.urdb.adapter.support.Debuggee;

/** Conditions, watches, edits, pauses and crashes, among threads that never rest. */
class BusyThreadsIT {
  @ParameterizedTest
  @ValueSource(strings = {"threads/busy.c", "threads/busy.py"})
  void areStoppedEditedAndPaused(String program) {
    try (Debuggee debuggee = Debuggee.launch(program, "stopOnEntry", true)) {
      debuggee.start();
      debuggee.setBreakpoints(
          List.of(map("line", debuggee.line("counts"), "condition", "(second != 0) * own == 990")));
      assertThat(debuggee.move("continue")).isEqualTo("breakpoint");
      assertThat(debuggee.thread()).isEqualTo(4);
      debuggee.breakAt();

      JsonNode offer =
          debuggee.client.ask(
              "dataBreakpointInfo", "variablesReference", debuggee.scope(1), "name", "level");
      debuggee.client.ask(
          "setDataBreakpoints", "breakpoints", List.of(map("dataId", offer.get("dataId"))));
      assertThat(debuggee.move("continue")).isEqualTo("data breakpoint");
      assertThat(debuggee.thread() + " " + debuggee.value("own")).isEqualTo("4 1000");
      debuggee.client.ask("setDataBreakpoints", "breakpoints", List.of());

      assertThat(
              debuggee.client.refusal("evaluate", "expression", "take_lock()", "context", "repl"))
          .contains("other threads stand still");
      debuggee.client.ask(
          "setVariable", "variablesReference", debuggee.scope(1), "name", "level", "value", "9");
      for (int i = 0; i < 3; i++) {
        debuggee.begin("continue");
        debuggee.client.ask("pause", "threadId", 3);
        assertThat(debuggee.awaitStop()).isEqualTo("pause");
        assertThat(debuggee.value("level")).isEqualTo("9");
      }
      debuggee.reverseWatch("level == 0");
      debuggee.assertAt("raises");
      assertThat(debuggee.thread() + " " + debuggee.value("own")).isEqualTo("4 1000");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"threads/busy.c", "threads/busy.py"})
  void aCrashInOneHasAPast(String program) {
    try (Debuggee debuggee = Debuggee.launch(program, "args", List.of("crash"))) {
      assertThat(debuggee.start()).isEqualTo("exception");
      assertThat(debuggee.stop().get("text").asText()).startsWith("SIGSEGV");
      assertThat(debuggee.thread()).isEqualTo(4);
      debuggee.assertAt("crashes");
      debuggee.move("stepBack");
      debuggee.move("stepBack");
      debuggee.assertAt("raises");
      debuggee.move("stepBack", "threadId", 3);
      assertThat(debuggee.thread() + " " + debuggee.stack()).startsWith("3 [count:");
      assertThat(debuggee.finish()).isEqualTo(139);
    }
  }
}
