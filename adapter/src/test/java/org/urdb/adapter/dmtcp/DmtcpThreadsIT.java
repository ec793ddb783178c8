package org.urdb.adapter.dmtcp;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.urdb.adapter.support.DapClient;
import org.urdb.adapter.support.Debuggee;

/** All threads go back together. */
class DmtcpThreadsIT {
  @BeforeEach
  void needsDmtcp() {
    UnderDmtcp.assumePresent();
  }

  @ParameterizedTest
  @ValueSource(strings = {"dmtcp/workers.c", "dmtcp/workers.py"})
  void goesBackWithAllThreadsAliveAndRunsOn(String program) {
    try (Debuggee debuggee = UnderDmtcp.launch(program)) {
      debuggee.breakAt("release");
      debuggee.start();
      String total = debuggee.value("total");
      debuggee.move("next");
      debuggee.move("stepBack");
      debuggee.assertAt("release");
      assertThat(debuggee.value("total")).as("a visited stop is kept whole").isEqualTo(total);

      debuggee.breakAt("turn");
      for (String turn : List.of("4", "3")) {
        debuggee.move("reverseContinue");
        assertThat(debuggee.value("turn")).as(debuggee.console()).isEqualTo(turn);
      }
      JsonNode threads = debuggee.client.ask("threads").get("threads");
      assertThat(threads).hasSize(5);
      for (int i = 1; i < threads.size(); i++) {
        assertThat(
                debuggee
                    .client
                    .ask("stackTrace", "threadId", threads.get(i).get("id"))
                    .at("/stackFrames/0/name")
                    .asText())
            .isEqualTo("work");
      }
      assertThat(debuggee.console()).containsOnlyOnce("running the program again");
      assertThat(debuggee.finish()).isZero();
      assertThat(debuggee.output()).isEqualTo("2002000\n");
    }
  }

  /** Each evaluation has a fresh copy, made wherever the other threads then are. */
  @Test
  void evaluatesWhileOtherThreadsAskForPythonsLock() {
    try (Debuggee debuggee = UnderDmtcp.launch("dmtcp/contended.py")) {
      debuggee.breakAt("busy");
      debuggee.start();
      for (int i = 0; i < 200; i++) {
        assertThat(debuggee.value("turn + " + i)).isEqualTo(Integer.toString(1 + i));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"dmtcp/workers.c", "dmtcp/workers.py"})
  void stepsAnotherThreadBothWays(String program) {
    try (Debuggee debuggee = UnderDmtcp.launch(program)) {
      debuggee.breakAt("worked");
      debuggee.start();
      int worker = debuggee.thread();
      debuggee.breakAt();
      debuggee.move("next");
      debuggee.assertAt("marked");
      debuggee.move("stepBack");
      assertThat(debuggee.thread()).isEqualTo(worker).isNotEqualTo(1);
      debuggee.assertAt("worked");
      assertThat(debuggee.stack()).hasSize(1);

      debuggee.breakAt("turn");
      debuggee.move("reverseContinue");
      assertThat(debuggee.value("turn")).as(debuggee.console()).isEqualTo("4");
      assertThat(debuggee.finish()).isZero();
      assertThat(debuggee.output()).isEqualTo("2002000\n");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"c/shared_work.c", "python/shared_work.py"})
  void aRaceIsShownRightOrReported(String program) {
    try (Debuggee debuggee = UnderDmtcp.launch(program)) {
      assertThat(debuggee.start()).isEqualTo("exit");
      String sample = debuggee.value("samples[5]");
      debuggee.setBreakpoints(
          List.of(DapClient.map("line", debuggee.line("sample"), "condition", "i == 5")));
      if (!debuggee.move("reverseContinue").equals("breakpoint")
          || !debuggee.value("sample").equals(sample)) {
        assertThat(debuggee.console()).containsAnyOf("If they raced", "cannot be replayed exactly");
      }
      debuggee.move("restore", "name", "present");
      assertThat(debuggee.value("samples[5]")).isEqualTo(sample);
    }
  }
}
