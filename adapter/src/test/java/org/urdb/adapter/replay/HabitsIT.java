package org.urdb.adapter.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.urdb.adapter.support.DapClient;
import org.urdb.adapter.support.Debuggee;
import org.urdb.adapter.support.Programs;

/** Programs with timers, pools, coroutines and locks run as they do alone, and can be retraced. */
class HabitsIT {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "python/habits.py | 40 | 9 ['no children', [1, 2], [3]]",
        "c/habits.c | 40 | 10",
        "perl/habits.pl | 12 | alarm 3 handled caught destroyed",
        "octave/habits.m | 12 | child guarded cleaned"
      })
  void areWalkedBackToTheStartAndOnAgain(String program, int fewestStops, String output) {
    try (Debuggee debuggee = Debuggee.launch(program)) {
      assertThat(debuggee.start()).isEqualTo("exit");
      Deque<String> sights = new ArrayDeque<>();
      for (String reason = debuggee.move("reverseStepIn");
          reason.equals("step");
          reason = debuggee.move("reverseStepIn")) {
        sights.push(sight(debuggee));
      }
      assertThat(debuggee.console()).isEmpty();
      assertThat(sights).hasSizeGreaterThan(fewestStops);
      for (String sight : sights) {
        assertThat(sight(debuggee)).isEqualTo(sight);
        debuggee.move("stepIn");
      }
      assertThat(debuggee.finish()).isZero();
      assertThat(debuggee.output()).isEqualTo(output + "\n");
    }
  }

  /** Early on there are no notes yet, and the evaluation is refused. */
  private static String sight(Debuggee debuggee) {
    return debuggee.stack() + debuggee.valueIfAny(debuggee.spelled("notes"));
  }

  @Test
  void onAFullDiskTheOldestPastIsForgotten(@TempDir Path folder)
      throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(
            List.of(
                "unshare",
                "-Urm",
                "sh",
                "-c",
                "mount -t tmpfs -o size=12m small \"$0\" && TMPDIR=$0 exec \"$@\"",
                folder.toString()));
    assumeTrue(
        new ProcessBuilder(Stream.concat(command.stream(), Stream.of("true")).toList())
                .start()
                .waitFor()
            == 0,
        "No small disk can be mounted here");
    command.addAll(Programs.urdb("dap"));
    try (Debuggee debuggee =
        new Debuggee(Programs.source("python/greedy.py"), new DapClient(command, true))
            .launching()) {
      assertThat(debuggee.start()).isEqualTo("exit");
      assertThat(debuggee.console()).containsOnlyOnce("the disk is full");
      debuggee.move("reverseContinue");
      assertThat(Long.parseLong(debuggee.value("step"))).isGreaterThan(800);
      debuggee.move("continue");
      assertThat(debuggee.value("total")).isEqualTo("65536000");
      assertThat(debuggee.console()).doesNotContain("cannot be replayed");
    }
  }
}
