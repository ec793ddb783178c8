package org.urdb.dmtcp;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;

/**
 * Waits for new processes to finish starting. DMTCP loses one that forks or execs during a
 * checkpoint, and new ones tend to.
 */
final class YoungProcesses {
  /** One that is still busy at this age is taken to be at its work. */
  private static final Duration GROWN = Duration.ofSeconds(1);

  private static final int CALM_LOOKS = 5;

  private YoungProcesses() {}

  /** Returns once the young among a process's descendants have been asleep for a moment. */
  static void letSettle(long ancestor) {
    long deadline = System.nanoTime() + GROWN.toNanos();
    List<ProcessHandle> before = List.of();
    for (int calm = 0; calm < CALM_LOOKS && System.nanoTime() < deadline; Polling.nap()) {
      List<ProcessHandle> young = descendantsOf(ancestor).filter(YoungProcesses::isYoung).toList();
      if (young.isEmpty()) {
        return;
      }
      calm =
          young.equals(before) && young.stream().noneMatch(YoungProcesses::isBusy) ? calm + 1 : 0;
      before = young;
    }
  }

  private static Stream<ProcessHandle> descendantsOf(long pid) {
    return ProcessHandle.of(pid).stream().flatMap(ProcessHandle::descendants);
  }

  /** Start times count from a boot time that is rounded to the second. */
  private static boolean isYoung(ProcessHandle process) {
    Instant longAgo = Instant.now().minus(GROWN).minusSeconds(1);
    return process.info().startInstant().filter(longAgo::isBefore).isPresent();
  }

  private static boolean isBusy(ProcessHandle process) {
    return Polling.contents(Path.of("/proc/" + process.pid() + "/stat"))
        .matches("(?s).*\\) [RD] [^)]*");
  }
}
