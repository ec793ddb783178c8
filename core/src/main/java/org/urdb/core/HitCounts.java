package org.urdb.core;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * How often each breakpoint with a hit count has been hit, so that it means the same on every
 * visit.
 */
final class HitCounts {
  private final Past past;
  private final Map<Breakpoint, NavigableMap<Moment, Long>> known = new HashMap<>();

  HitCounts(Past past) {
    this.past = past;
  }

  /** The counts up to and including a moment. */
  Map<Breakpoint, Long> at(Moment moment, List<Breakpoint> breakpoints) {
    known.keySet().retainAll(breakpoints);
    Map<Breakpoint, Long> counts = new HashMap<>();
    for (Breakpoint breakpoint : breakpoints) {
      if (breakpoint.hits().isPresent()) {
        counts.put(breakpoint, count(breakpoint, moment));
      }
    }
    return counts;
  }

  void remember(Moment moment, Map<Breakpoint, Long> counts) {
    counts.forEach(
        (breakpoint, count) ->
            known.computeIfAbsent(breakpoint, any -> new TreeMap<>()).put(moment, count));
  }

  long count(Breakpoint breakpoint, Moment moment) {
    Map.Entry<Moment, Long> earlier =
        known
            .getOrDefault(breakpoint, new TreeMap<>())
            .tailMap(past.history.first(), true)
            .floorEntry(moment);
    if (earlier != null && earlier.getKey().equals(moment)) {
      return earlier.getValue();
    }
    Map<Breakpoint, Long> hits =
        new HashMap<>(Map.of(breakpoint, earlier == null ? 0 : earlier.getValue()));
    BreakpointJudge judge = new BreakpointJudge(List.of(breakpoint), hits, past.host, false);
    Filter filter = Filter.at(breakpoint);
    try (Replay replay = past.visit(earlier == null ? past.history.first() : earlier.getKey())) {
      if (earlier == null) {
        judge.stopping(replay, replay.match(filter));
      }
      while (!replay.hasReached(moment)) {
        replay.advance(moment, filter);
        judge.stopping(replay, replay.match(filter));
      }
    }
    return hits.get(breakpoint);
  }
}
