package org.urdb.adapter.dap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.urdb.adapter.support.DapClient.map;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.urdb.adapter.dmtcp.UnderDmtcp;
import org.urdb.adapter.support.Debuggee;

/** What the protocol's schema asks for in its descriptions, which no validator checks. */
class ProtocolIT {
  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void aCompletionReplacesTheWordBeforeTheCursor(int first) {
    try (Debuggee debuggee =
        Debuggee.of("python/jumps.py", "linesStartAt1", first == 1, "columnsStartAt1", first == 1)
            .launching()) {
      debuggee.start();
      String text = "if twice:\n  x = sta + 1";
      JsonNode item =
          debuggee
              .client
              .ask("completions", "text", text, "line", first + 1, "column", first + 9)
              .at("/targets/0");
      int start = item.get("start").asInt() - first;
      assertThat(
              new StringBuilder(text)
                  .replace(start, start + item.get("length").asInt(), item.get("label").asText()))
          .hasToString("if twice:\n  x = state + 1");
      assertThat(debuggee.client.refusal("completions", "text", text, "line", 5, "column", 1))
          .startsWith("line: ");
    }
  }

  @Test
  void aFunctionBreakpointHasItsOwnReason() {
    try (Debuggee debuggee = Debuggee.launch("python/jumps.py")) {
      debuggee.client.ask("setFunctionBreakpoints", "breakpoints", List.of(map("name", "twice")));
      assertThat(debuggee.start()).isEqualTo("function breakpoint");
      debuggee.move("continue");
      assertThat(debuggee.move("reverseContinue")).isEqualTo("function breakpoint");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"live", "dmtcp"})
  void terminateAsksAndTheProgramMayRefuse(String engine) {
    if (engine.equals("dmtcp")) {
      UnderDmtcp.assumePresent();
    }
    try (Debuggee debuggee = Debuggee.launch("python/stubborn.py", "checkpoints", engine)) {
      debuggee.breakAt("waits");
      debuggee.start();
      debuggee.move("stepBack");
      debuggee.breakAt();
      debuggee.begin("terminate");
      debuggee.client.awaitPrinted("stdout", "asked 1");

      JsonNode refusal =
          debuggee.client.response(debuggee.client.send("stackTrace", "threadId", 1));
      assertThat(refusal.get("message").asText()).isEqualTo("notStopped");
      assertThat(refusal.at("/body/error/format").asText()).contains("Pause it first");

      debuggee.client.ask("terminate");
      debuggee.client.event("terminated");
      assertThat(debuggee.client.event("exited").at("/body/exitCode").asInt()).isEqualTo(3);
      assertThat(debuggee.output()).isEqualTo("ready\nasked 1\nasked 2\n");
    }
  }

  @Test
  void terminateEndsAProgramThatHasNoHandler() {
    try (Debuggee debuggee = Debuggee.launch("c/conformance.c", "stopOnEntry", true)) {
      debuggee.start();
      assertThat(debuggee.move("terminate")).isEqualTo("exited");
      assertThat(debuggee.stop().get("exitCode").asInt()).as("128 + SIGTERM").isEqualTo(143);
    }
  }
}
