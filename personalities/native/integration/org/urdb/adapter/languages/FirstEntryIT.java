package org.urdb.adapter.languages;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.urdb.adapter.support.Debuggee;
import org.urdb.adapter.support.Programs;

/** A native function gets its patches when it is first entered, by whoever that is. */
class FirstEntryIT {
  @Test
  void stopsWhoeverHasEnteredItFirst() {
    try (Debuggee debuggee = Debuggee.launch("c/first_entry.c", "stopOnEntry", true)) {
      debuggee.start();
      debuggee.move("next");
      debuggee.evaluate("total = for_debugger(0)", "repl");
      debuggee.breakAt("debugger", "borrower", "child");
      for (String tag : List.of("debugger", "borrower", "child")) {
        assertThat(debuggee.move("continue")).as(debuggee.console()).isEqualTo("breakpoint");
        debuggee.assertAt(tag);
      }
      debuggee.move("reverseContinue");
      assertThat(debuggee.value("amount")).as(debuggee.console()).isEqualTo("100");
      debuggee.breakAt();
      assertThat(debuggee.move("continue")).isEqualTo("exit");
      assertThat(debuggee.finish()).isZero();
      String program = Programs.runnable(debuggee.source).toString();
      assertThat(debuggee.output()).isEqualTo(Programs.run(List.of(program), ""));
    }
  }

  @Test
  void stopsInThePartOfItThatTheCompilerHasMovedAway() {
    String program = Programs.runnable(Programs.source("c/split.cpp"), "-O2").toString();
    try (Debuggee debuggee = Debuggee.launch("c/split.cpp", "program", program)) {
      debuggee.breakAt("rare");
      assertThat(List.of(debuggee.start(), debuggee.move("continue"), debuggee.move("continue")))
          .containsExactly("breakpoint", "breakpoint", "exit");
      assertThat(debuggee.output()).isEqualTo(Programs.run(List.of(program), ""));
    }
  }
}
