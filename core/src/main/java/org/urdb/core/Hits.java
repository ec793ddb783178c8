package org.urdb.core;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The hits on one timeline: the moments at which a continue stops, in either direction. */
final class Hits {
  private final Past past;
  private final Traveller traveller;
  private final Chronology chronology;
  private final HitCounts counts;

  Hits(Past past, Traveller traveller, Chronology chronology, HitCounts counts) {
    this.past = past;
    this.traveller = traveller;
    this.chronology = chronology;
    this.counts = counts;
  }

  /** The latest hit before where the user is. */
  Optional<Hit> latest(Stops stops) {
    HitSearch search = new HitSearch(past, stops);
    Cursor origin = traveller.cursor();
    Moment from = traveller.moment();
    return search.orWatchedChange(search.latestBefore(origin, from, any -> true), origin, from);
  }

  /** The latest hit up to that time, which is not before the first stop. It moves the traveller. */
  Optional<Hit> latestBy(long time, boolean presentCounts, Stops stops) {
    Moment present = past.history.present();
    HitSearch search = new HitSearch(past, stops);
    Optional<Moment> held =
        time >= chronology.present() ? Optional.of(present) : past.history.heldAt(time);
    traveller.goTo(held.orElse(present));
    if (held.isPresent()) {
      return held.filter(moment -> presentCounts || !moment.equals(present))
          .flatMap(moment -> search.at(traveller.cursor(), counts.at(moment, stops.breakpoints())))
          .map(landing -> new Hit(held.get(), landing))
          .or(() -> latest(stops));
    }
    Optional<Hit> hit =
        search.latestBefore(
            traveller.cursor(),
            chronology.boundOf(time),
            cursor -> cursor.execution().timeOfInput() <= time);
    if (stops.watches().isEmpty()) {
      return hit;
    }
    chronology.goTo(time);
    return search.orWatchedChange(hit, traveller.cursor(), traveller.moment());
  }

  /** No move comes to the first stop, so it is judged apart. The traveller stands there. */
  Optional<Landing> atFirstStop(Stops stops) {
    Cursor cursor = traveller.cursor();
    List<Integer> stopping =
        new BreakpointJudge(stops.breakpoints(), new HashMap<>(), past.host, true)
            .stopping(cursor, cursor.match(Filter.NONE.or(stops.breakpoints(), false)));
    return Optional.of(new Landing(Landing.Reason.BREAKPOINT, stopping))
        .filter(any -> !stopping.isEmpty());
  }

  /** Moves the traveller to the next hit in the past, or else to the limit. */
  Optional<Landing> next(Filter step, Stops stops, Moment limit) {
    Map<Breakpoint, Long> hits = counts.at(traveller.moment(), stops.breakpoints());
    BreakpointJudge judge = new BreakpointJudge(stops.breakpoints(), hits, past.host, true);
    Optional<Landing> landing =
        traveller.goInPast(
            new ForwardMove(traveller.cursor(), step, List.of(), stops, judge, past.host), limit);
    counts.remember(traveller.moment(), hits);
    return landing;
  }
}
