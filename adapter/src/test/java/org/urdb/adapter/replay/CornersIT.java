package org.urdb.adapter.replay;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.urdb.adapter.support.Debuggee;
import org.urdb.adapter.support.Notes;
import org.urdb.adapter.support.Programs;

/** Unusual uses of memory, signals and the kernel give a plain run's result, and have a past. */
class CornersIT {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "sparse",
        "dropped",
        "past_the_end",
        "storm",
        "timer",
        "many_mappings",
        "interrupted_seam",
        "kept_registers",
        "waiting_mask",
        "listed_descriptors",
        "forbidden_counter",
        "filtered",
        "shared_semaphore",
        "bare_thread"
      })
  void areTravelledFromEndToStart(String kind) {
    try (Debuggee debuggee = Debuggee.launch("c/corners.c", "args", List.of(kind))) {
      String program = Programs.runnable(debuggee.source).toString();
      Notes.travel(debuggee, Programs.run(List.of(program, kind), ""));
    }
  }

  @Test
  void aFastTimerLeavesAPythonProgramAllOfItsPast() {
    try (Debuggee debuggee = Debuggee.launch("python/ticking.py")) {
      Notes.travel(debuggee, Programs.run(List.of("python3", debuggee.source.toString()), ""));
    }
  }

  @Test
  void aNewPidNamespaceEndsTheTimelineAndIsTheProgramsOwn() {
    try (Debuggee debuggee = Debuggee.launch("c/corners.c", "args", List.of("own_pids"))) {
      assertThat(debuggee.start()).isEqualTo("exit");
      assertThat(debuggee.stop().get("text").asText()).contains("PID namespace");
      debuggee.breakAt("begin");
      assertThat(debuggee.move("reverseContinue")).isEqualTo("breakpoint");
      assertThat(debuggee.finish()).isZero();
      String program = Programs.runnable(debuggee.source).toString();
      assertThat(debuggee.output()).isEqualTo(Programs.run(List.of(program, "own_pids"), ""));
    }
  }

  @Test
  void aNewRootIsNamedAsTheCauseAndThePastBeforeItStays() {
    try (Debuggee debuggee = Debuggee.launch("c/corners.c", "args", List.of("own_root"))) {
      assertThat(debuggee.start()).isEqualTo("pause");
      assertThat(debuggee.stop().get("text").asText()).contains("chroot");
      debuggee.breakAt("begin");
      assertThat(debuggee.move("reverseContinue")).isEqualTo("breakpoint");
    }
  }

  @Test
  void theEndIsReportedWhileAChildFromAfterTheTimelineLivesOn() {
    try (Debuggee debuggee = Debuggee.launch("c/corners.c", "args", List.of("lingering_child"))) {
      assertThat(debuggee.start()).isEqualTo("exit");
      assertThat(debuggee.finish()).isZero();
    }
  }
}
