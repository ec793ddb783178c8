package org.urdb.core;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** Finds the latest breakpoint, raised exception or watched change that would stop the program. */
final class HitSearch {
  private final Past past;
  private final Stops stops;
  private final Filter filter;
  private final BreakpointJudge judge;

  /** Why the latest match to pass would stop it. A search ends on that one. */
  private Landing landing;

  HitSearch(Past past, Stops stops) {
    this.past = past;
    this.stops = stops;
    List<Breakpoint> breakpoints =
        stops.breakpoints().stream().filter(each -> !each.logs()).toList();
    filter = Filter.NONE.or(breakpoints, stops.raised());
    judge = new BreakpointJudge(breakpoints, new HashMap<>(), past.host, false);
  }

  /** Among those before {@code end} that {@code count}. The origin is not before that. */
  Optional<Hit> latestBefore(Cursor origin, Moment end, Predicate<Cursor> count) {
    if (filter.equals(Filter.NONE)) {
      return Optional.empty();
    }
    BackwardSearch search =
        new BackwardSearch(
            past, origin, end, filter, (cursor, match) -> stopsAt(cursor, match, count));
    boolean counting = filter.breakpoints().stream().anyMatch(each -> each.hits().isPresent());
    return (counting ? search.latestInOnePass() : search.latest())
        .map(moment -> new Hit(moment, landing));
  }

  /** The later of that hit and the latest watched change before the origin. */
  Optional<Hit> orWatchedChange(Optional<Hit> hit, Cursor origin, Moment from) {
    Optional<Hit> latest = hit;
    for (Map.Entry<Integer, Watch> watch : stops.watches().entrySet()) {
      Optional<Moment> change = past.objects.lastChange(watch.getValue(), origin, from);
      if (change.isPresent()
          && (latest.isEmpty() || latest.get().moment().isBefore(change.get()))) {
        latest =
            Optional.of(
                new Hit(change.get(), new Landing(Landing.Reason.WATCH, List.of(watch.getKey()))));
      }
    }
    return latest;
  }

  /** Whether the cursor stands at a hit. {@code hits} are the counts up to and including it. */
  Optional<Landing> at(Cursor cursor, Map<Breakpoint, Long> hits) {
    Match match = cursor.match(filter);
    hits.replaceAll((breakpoint, count) -> count - 1);
    return landingFor(
        match,
        new BreakpointJudge(filter.breakpoints(), hits, past.host, false).stopping(cursor, match));
  }

  private static Optional<Landing> landingFor(Match match, List<Integer> stopping) {
    return stopping.isEmpty() && !match.raised()
        ? Optional.empty()
        : Optional.of(
            new Landing(
                match.raised() ? Landing.Reason.RAISED : Landing.Reason.BREAKPOINT, stopping));
  }

  private boolean stopsAt(Cursor cursor, Match match, Predicate<Cursor> count) {
    Optional<Landing> found =
        landingFor(match, judge.stopping(cursor, match)).filter(any -> count.test(cursor));
    landing = found.orElse(landing);
    return found.isPresent();
  }
}
