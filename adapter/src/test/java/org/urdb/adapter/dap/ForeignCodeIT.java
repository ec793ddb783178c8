package org.urdb.adapter.dap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.urdb.adapter.support.Debuggee;
import org.urdb.adapter.support.Programs;

/** Code that we did not write shows the same stops backwards as it did forwards. */
class ForeignCodeIT {
  private static final int STOPS = 150;
  private static final Path ENOUGH = Path.of("/usr/share/doc/zlib1g-dev/examples/enough.c");

  @Test
  void walksBackThroughDifflib() {
    try (Debuggee debuggee = Debuggee.launch("python/diffing.py", "justMyCode", false)) {
      debuggee.breakAt("diff");
      debuggee.start();
      assertThat(walkThereAndBack(debuggee))
          .anyMatch(sight -> sight.startsWith("[find_longest_match:"));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"-O0", "-O2"})
  void walksBackThroughZlibsEnough(String level) {
    assumeTrue(Files.exists(ENOUGH), "zlib1g-dev's examples are not installed");
    try (Debuggee debuggee =
        Debuggee.launch(
            ENOUGH.toString(),
            "program",
            Programs.runnable(ENOUGH, level).toString(),
            "args",
            List.of("40", "6", "10"))) {
      debuggee.client.ask(
          "setFunctionBreakpoints",
          "breakpoints",
          List.of(Map.of("name", "examine", "hitCondition", "1")));
      assertThat(debuggee.start()).isEqualTo("function breakpoint");
      debuggee.client.ask("setFunctionBreakpoints", "breakpoints", List.of());
      assertThat(walkThereAndBack(debuggee)).anyMatch(sight -> sight.startsWith("[been_here:"));
    }
  }

  /** The way back is taken after a continue to the end, so it is replayed from afar. */
  private static List<String> walkThereAndBack(Debuggee debuggee) {
    debuggee.client.ask("checkpoint", "name", "begin");
    assertThat(debuggee.move("continue")).isEqualTo("exit");
    debuggee.move("restore", "name", "begin");
    List<String> sights = new ArrayList<>();
    for (int i = 0; i < STOPS; i++) {
      sights.add(debuggee.stack() + " " + debuggee.locals());
      assertThat(debuggee.move("stepIn")).as(debuggee.console()).isEqualTo("step");
    }
    for (int i = STOPS - 1; i >= 0; i--) {
      debuggee.move("reverseStepIn");
      assertThat(debuggee.stack() + " " + debuggee.locals())
          .as(debuggee.console())
          .isEqualTo(sights.get(i));
    }
    return sights;
  }
}
