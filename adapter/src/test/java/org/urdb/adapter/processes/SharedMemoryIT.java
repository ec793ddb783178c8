package org.urdb.adapter.processes;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.urdb.adapter.support.Debuggee;
import org.urdb.adapter.support.Notes;
import org.urdb.adapter.support.Programs;

/** The past has what the program read from memory that others change. */
class SharedMemoryIT {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "written",
        "twice_mapped",
        "undebugged_writer",
        "atomics",
        "mutex",
        "killed_owner",
        "cut_segment",
        "slow_flag",
        "bulk",
        "huge",
        "buffers",
        "remapped",
        "faults",
        "segment",
        "widths"
      })
  void eachWayOfSharingIsReplayed(String kind) {
    Path program = Programs.runnable(Programs.source("processes/memory.c"));
    String plain = Programs.run(List.of(program.toString(), kind), "");
    try (Debuggee debuggee = Debuggee.launch("processes/memory.c", "args", List.of(kind))) {
      Notes.travel(debuggee, plain);
      // With no stop on the way, and so with no checkpoint near: all comes from the log.
      debuggee.restart(
          "args", List.of(kind), "followChildren", false, "checkpointIntervalMs", 60_000);
      debuggee.breakAt("note");
      List<Long> amounts = new ArrayList<>();
      while (debuggee.move("reverseContinue").equals("breakpoint")) {
        amounts.add(Long.valueOf(debuggee.value("amount")));
      }
      assertThat(amounts.stream().mapToLong(Long::longValue).sum() + "\n")
          .as(debuggee.console())
          .isEqualTo(plain);
    }
  }

  @Test
  void whatAChildWroteShowsBeforeTheProgramReadsIt() {
    try (Debuggee debuggee = Debuggee.launch("processes/memory.c", "args", List.of("segment"))) {
      debuggee.start();
      debuggee.breakAt("unread");
      debuggee.move("reverseContinue");
      assertThat(debuggee.value("(int)*memory")).isEqualTo("9");
      assertThat(debuggee.reverseWatch("(int)*memory").get("before").asText()).isEqualTo("0");
    }
  }

  @Test
  void anEditReachesTheRealMemory() {
    try (Debuggee debuggee = Debuggee.launch("processes/memory.c", "args", List.of("segment"))) {
      debuggee.breakAt("unread");
      debuggee.start();
      debuggee.evaluate("*memory = 5", "repl");
      assertThat(debuggee.finish()).isZero();
      assertThat(debuggee.output()).isEqualTo("5\n");
    }
  }

  @Test
  void theUnreadPartOfAHugeMappingComesWithAWarning() {
    try (Debuggee debuggee = Debuggee.launch("processes/memory.c", "args", List.of("huge"))) {
      debuggee.breakAt("huge");
      debuggee.start();
      assertThat(debuggee.value("(int)memory[4 * 4096 + 1]")).isEqualTo("6");
      debuggee.move("stepBack");
      assertThat(debuggee.value("(int)memory[4 * 4096 + 1]")).contains("warning", "shared memory");
      assertThat(debuggee.client.refusal("reverseWatch", "expression", "memory[4 * 4096 + 1]"))
          .contains("shared memory");
    }
  }
}
