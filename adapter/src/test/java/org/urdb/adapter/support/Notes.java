package org.urdb.adapter.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;

/** For programs that start at {@code @begin}, and add to {@code total} at {@code @note}. */
public final class Notes {
  private Notes() {}

  /** The way forwards stops at each note, and the way back must meet the same. */
  public static void travel(Debuggee debuggee, String plainOutput) {
    debuggee.breakAt("note");
    List<String> notes = new ArrayList<>();
    for (String reason = debuggee.start();
        !reason.equals("exit");
        reason = debuggee.move("continue")) {
      assertThat(reason).as("%s", debuggee.stop()).isEqualTo("breakpoint");
      notes.add(debuggee.thread() + " " + debuggee.variable("total"));
    }
    assertThat(debuggee.client.ask("threads").get("threads")).isNotEmpty();
    List<String> met = new ArrayList<>();
    while (debuggee.move("reverseContinue").equals("breakpoint")) {
      met.add(0, debuggee.thread() + " " + debuggee.variable("total"));
    }
    assertThat(met).as(debuggee.console()).isNotEmpty().isEqualTo(notes);
    debuggee.assertAt("begin");
    debuggee.breakAt();
    assertThat(debuggee.move("continue")).as(debuggee.console()).isEqualTo("exit");
    assertThat(debuggee.finish()).isZero();
    assertThat(debuggee.output()).isEqualTo(plainOutput);
  }
}
