package org.urdb.adapter.dmtcp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.urdb.adapter.support.DapClient.map;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.urdb.adapter.support.Debuggee;
import org.urdb.adapter.support.Programs;

/** Crashes and failed tests, under the engine whose past ends with the program. */
class DmtcpFailuresIT {
  @BeforeEach
  void needsDmtcp() {
    UnderDmtcp.assumePresent();
  }

  @ParameterizedTest
  @ValueSource(strings = {"inventory.py", "linked_list.c"})
  void aContinueAfterACrashKeepsThePast(String example) {
    try (Debuggee program =
        UnderDmtcp.launch(Programs.ROOT.resolve("examples/" + example).toString())) {
      assertThat(program.start()).isEqualTo("exception");
      assertThat(program.move("continue")).isEqualTo("exit");
      assertThat(program.move("stepBack")).isEqualTo("step");
      assertThat(program.finish()).isNotZero();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"with_test_more.pl", "with_googletest.cpp"})
  void goesFromAFailedCheckToItsCause(String name) {
    String source = "tests/" + name;
    String runnable = Programs.runnable(Programs.source(source), "-lgtest").toString();
    try (Debuggee tests = UnderDmtcp.launch(source, "program", runnable)) {
      assertThat(tests.start()).isEqualTo("exception");
      tests.move(
          "reverseTo", "source", map("path", tests.source.toString()), "line", tests.line("fault"));
      assertThat(tests.variable("discount")).isEqualTo("5");
      assertThat(tests.move("continue")).isEqualTo("exception");
      tests.assertAt("assertion");
    }
  }
}
