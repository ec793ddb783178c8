package org.urdb.adapter.replay;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.urdb.adapter.support.Debuggee;

/** A new checkpoint copies the pages that the program keeps writing, while that runs on. */
class BusyPagesIT {
  private static final long HALF_OF_ALL_PAGES_KB = 20 << 10;

  @Test
  void keepsThePastAndCopiesNoPageThatHasFallenQuiet() {
    try (Debuggee debuggee = Debuggee.launch("c/rewriting.c", "checkpointIntervalMs", 100)) {
      debuggee.breakAt("rewritten");
      debuggee.start();
      List<ProcessHandle> earlier = debuggee.client.process().descendants().toList();
      debuggee.move("continue");
      List<Long> sizes = new ArrayList<>();
      for (ProcessHandle each : debuggee.client.process().descendants().toList()) {
        if (!earlier.contains(each)) {
          sizes.add(ownKilobytes(each));
        }
      }
      assertThat(sizes).hasSizeGreaterThan(5);
      assertThat(sizes).filteredOn(size -> size > HALF_OF_ALL_PAGES_KB).hasSizeLessThan(3);

      assertThat(debuggee.move("continue")).isEqualTo("exit");
      List<String> seen = new ArrayList<>();
      for (int i = 0; i < 2; i++) {
        debuggee.move("reverseContinue");
        seen.add(0, debuggee.value("sum") + " " + debuggee.value("pages[0][0]"));
      }
      assertThat(seen).isEqualTo(debuggee.output().lines().toList());
    }
  }

  /** Zero for a copy that has ended meanwhile. */
  private static long ownKilobytes(ProcessHandle process) {
    try {
      String figures = Files.readString(Path.of("/proc/" + process.pid() + "/smaps_rollup"));
      return Long.parseLong(figures.replaceFirst("(?s).*Private_Dirty:\\s*(\\d+).*", "$1"));
    } catch (IOException gone) {
      return 0;
    }
  }
}
