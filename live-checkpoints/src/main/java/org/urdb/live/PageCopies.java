package org.urdb.live;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.urdb.agent.AgentProcess;
import org.urdb.agent.Command;
import org.urdb.agent.ProcessFigures;

/** What the real process pays for a checkpoint: a copy of each page that it then writes. */
final class PageCopies {
  /** A busy machine only ever adds to a timing, so the least of a few is the cost. */
  private static final int SAMPLES = 3;

  /** Fewer pages than this are copied in a few milliseconds. */
  private static final long WORTH_COPYING_AHEAD = 2000;

  private static final boolean HAS_OTHER_CORE = Runtime.getRuntime().availableProcessors() > 1;

  private final List<Long> pageNanos = new ArrayList<>();
  private long faultsAtFork;
  private ParkedFork latest;
  private boolean copiesAhead;

  void noteCheckpoint(AgentProcess real, ParkedFork taken) {
    if (pageNanos.size() < SAMPLES) {
      pageNanos.add(real.ask(new Command("page-cost")).number());
    }
    long written = faultsSinceFork(real);
    faultsAtFork += written;
    copiesAhead = HAS_OTHER_CORE && latest != null && written >= WORTH_COPYING_AHEAD;
    if (copiesAhead) {
      // It may copy a quarter more than is likely to be needed.
      taken.copyAhead(latest, written + written / 4);
    }
    latest = taken;
  }

  /** A page that was copied ahead still costs a fault, and some of the machine's time. */
  Duration sinceCheckpoint(AgentProcess real) {
    long written = faultsSinceFork(real);
    long spared = copiesAhead ? Math.min(written, latest.pagesCopiedAhead()) / 2 : 0;
    return Duration.ofNanos((written - spared) * Collections.min(pageNanos));
  }

  private long faultsSinceFork(AgentProcess real) {
    return ProcessFigures.pageFaults(real.pid()) - faultsAtFork;
  }
}
