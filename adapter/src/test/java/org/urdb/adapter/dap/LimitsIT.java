package org.urdb.adapter.dap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.urdb.adapter.support.DapClient.map;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.urdb.adapter.support.Debuggee;

/** What is too large is refused in words, never cut short in silence, and the program lives on. */
class LimitsIT {
  @ParameterizedTest
  @CsvSource({
    "octave/subtle.m, adder chain, ring",
    "perl/subtle.pl, sum digits, ''",
    "c/subtle.cpp, names cells, many essay"
  })
  void aWatchSeesEveryChangeOrIsRefused(String program, String watched, String refused) {
    try (Debuggee debuggee = Debuggee.launch(program)) {
      debuggee.breakAt("done");
      debuggee.start();
      for (String name : watched.split(" ", -1)) {
        debuggee.reverseWatch(debuggee.spelled(name));
        debuggee.assertAt(name);
        debuggee.move("undo");
      }
      for (String name :
          refused.lines().flatMap(each -> List.of(each.split(" ")).stream()).toList()) {
        assertThat(debuggee.client.refusal("reverseWatch", "expression", name))
            .contains("Watch a part");
      }
      assertThat(debuggee.finish()).isZero();
    }
  }

  @Test
  void anInterpreterOutlivesTooManyBreakpointsAndLongTexts() {
    String word = "x".repeat(200_000);
    try (Debuggee debuggee = Debuggee.launch("perl/subtle.pl", "stopOnEntry", true)) {
      debuggee.start();
      int line = debuggee.line("sum");
      Map.of(
              Collections.nCopies(4097, map("line", line)), "cover 4097 lines",
              Collections.nCopies(6, map("line", line, "condition", word)), "over 1 MB")
          .forEach(
              (breakpoints, cause) -> {
                debuggee.setBreakpoints(breakpoints);
                assertThat(debuggee.move("continue")).isEqualTo("pause");
                assertThat(debuggee.console()).contains(cause);
              });
      assertThat(
              debuggee
                  .client
                  .ask("completions", "text", word + " $EN", "column", 999_999)
                  .findValuesAsText("label"))
          .containsExactly("ENV");
      debuggee.client.ask(
          "setFunctionBreakpoints",
          "breakpoints",
          List.of(map("name", "a::".repeat(50_000) + "b")));
      debuggee.setBreakpoints(
          List.of(map("line", line, "logMessage", "got {$sum" + " ".repeat(200_000) + "}")));
      assertThat(debuggee.move("continue")).isEqualTo("exit");
      assertThat(debuggee.console()).endsWith("got 0.3\n");
      assertThat(debuggee.value("$sum")).isEqualTo("0.30000000000000004");
    }
  }

  @Test
  void nativeCodeOutlivesTooManyDataBreakpoints() {
    try (Debuggee debuggee = Debuggee.launch("c/conformance.c", "stopOnEntry", true)) {
      debuggee.start();
      Object id = debuggee.client.ask("dataBreakpointInfo", "name", "phase").get("dataId");
      for (int count : List.of(65, 64)) {
        debuggee.client.ask(
            "setDataBreakpoints", "breakpoints", Collections.nCopies(count, map("dataId", id)));
        assertThat(debuggee.move("continue")).isEqualTo(count > 64 ? "pause" : "data breakpoint");
      }
      assertThat(debuggee.console()).contains("can be 64 data breakpoints");
    }
  }
}
