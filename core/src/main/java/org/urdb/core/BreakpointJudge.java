package org.urdb.core;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Applies conditions, hit counts and log messages to the matches of one pass forwards. */
final class BreakpointJudge {
  private final Map<Integer, Breakpoint> byId = new HashMap<>();
  private final Map<Breakpoint, Long> hits;
  private final Host host;
  private final boolean logging;

  /** {@code hits} holds the counts where the pass starts, and is kept up to date. */
  BreakpointJudge(
      List<Breakpoint> breakpoints, Map<Breakpoint, Long> hits, Host host, boolean logging) {
    breakpoints.forEach(breakpoint -> byId.put(breakpoint.id(), breakpoint));
    this.hits = hits;
    this.host = host;
    this.logging = logging;
  }

  /** Returns the ids of the breakpoints that stop the program here. */
  List<Integer> stopping(Cursor cursor, Match match) {
    List<Integer> stopping = new ArrayList<>();
    for (int id : match.breakpoints()) {
      Breakpoint breakpoint = byId.get(id);
      if (breakpoint == null || !applies(breakpoint, cursor)) {
        continue;
      }
      if (!breakpoint.logs()) {
        stopping.add(id);
      } else if (logging) {
        host.log(breakpoint, cursor.execution());
      }
    }
    return stopping;
  }

  private boolean applies(Breakpoint breakpoint, Cursor cursor) {
    if (breakpoint.isConditional() && !holds(breakpoint, cursor)) {
      return false;
    }
    return breakpoint
        .hits()
        .map(wanted -> wanted.accepts(hits.merge(breakpoint, 1L, Long::sum)))
        .orElse(true);
  }

  /** A move forwards can stop and let the user judge. A search has to give up. */
  private boolean holds(Breakpoint breakpoint, Cursor cursor) {
    try {
      return host.holds(breakpoint, cursor.execution());
    } catch (Unknowable doubt) {
      if (!logging) {
        throw doubt;
      }
      host.notice(doubt.getMessage());
      return true;
    }
  }
}
