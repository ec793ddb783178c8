package org.urdb.core;

import java.util.HashMap;
import java.util.List;
import java.util.Optional;

/**
 * Finds the latest breakpoint or raised exception that would have stopped the program, and which.
 */
final class HitSearch {
  private final Filter filter;
  private final Past past;
  private final BreakpointJudge judge;
  private Landing landing = Landing.of(Landing.Reason.ENTRY);

  HitSearch(Filter filter, Past past) {
    this.filter = filter;
    this.past = past;
    judge = new BreakpointJudge(filter.breakpoints(), new HashMap<>(), past.host, false);
  }

  Optional<Moment> latestBefore(Cursor origin, Moment from) {
    BackwardSearch search = new BackwardSearch(past, origin, from, filter, this::stopsAt);
    boolean counting = filter.breakpoints().stream().anyMatch(each -> each.hits().isPresent());
    return counting ? search.latestInOnePass() : search.latest();
  }

  /**
   * Why the program stops at the moment that was found: a search ends on the last match to pass.
   */
  Landing landing() {
    return landing;
  }

  private boolean stopsAt(Cursor cursor, Match match) {
    List<Integer> stopping = judge.stopping(cursor, match);
    if (stopping.isEmpty() && !match.raised()) {
      return false;
    }
    landing =
        new Landing(match.raised() ? Landing.Reason.RAISED : Landing.Reason.BREAKPOINT, stopping);
    return true;
  }
}
