package org.urdb.core;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** Finds moments of one timeline and says where they lie, without moving the user. */
public final class Survey {
  /** Counting passes by a replay must not be felt, so it is tried only this near the start. */
  private static final Duration LONGEST_COUNTED = Duration.ofMillis(50);

  private static final int MOST_COUNTED = 200;

  private final Past past;
  private final Traveller traveller;
  private final Hits hits;
  private final HitCounts counts;

  Survey(Past past, Traveller traveller, Hits hits, HitCounts counts) {
    this.past = past;
    this.traveller = traveller;
    this.hits = hits;
    this.counts = counts;
  }

  /** The latest before where the user is. */
  public Optional<Moment> latestStopAt(Breakpoint place) {
    return hits.latest(Stops.only(List.of(place))).map(Hit::moment);
  }

  /** From 0 at the first stop to 1 at the present, by the program's clock of ticks. */
  public double positionOf(Moment moment) {
    long first = ticksBefore(past.history.first());
    long length = ticksBefore(past.history.present()) - first;
    return moment.equals(past.history.present())
        ? 1
        : (double) (ticksBefore(moment) - first) / Math.max(1, length);
  }

  private long ticksBefore(Moment moment) {
    return past.engine.usedTicksBefore(moment.tick());
  }

  /** The latest stop up to that {@link #positionOf position}. */
  public Moment stopAt(double position) {
    Moment first = past.history.first();
    Moment present = past.history.present();
    if (position <= 0 || position >= 1) {
      return position <= 0 ? first : present;
    }
    past.engine.countAllTicks();
    long ahead = Math.round(position * (double) (ticksBefore(present) - ticksBefore(first)));
    Moment end = Moment.startOf(past.engine.tickAfterUsing(ticksBefore(first) + ahead + 1));
    try (Replay beyond = past.visit(end.isBefore(present) ? end : present)) {
      return BackwardSearch.forSteps(past, beyond, beyond.passed(), Filter.EVERY_STOP)
          .latest()
          .orElse(first);
    }
  }

  /** How often the breakpoint has been hit, up to where the user is. It must have a hit count. */
  public long hitsOf(Breakpoint breakpoint) {
    return counts.count(breakpoint, traveller.moment());
  }

  /** How many stops a line has made up to that one of them, if a short replay can tell. */
  public OptionalLong passOf(Breakpoint line, Moment moment) {
    History history = past.history;
    if (past.engine.holdsThreads()
        || !history.isWhole()
        || history.processorTimeBy(moment).compareTo(LONGEST_COUNTED) > 0) {
      return OptionalLong.empty();
    }
    Filter filter = Filter.at(line);
    try (Replay replay = past.visit(history.first())) {
      for (long passes = 0; passes < MOST_COUNTED; replay.advance(moment, filter)) {
        boolean isPass = !replay.match(filter).breakpoints().isEmpty();
        passes += isPass ? 1 : 0;
        if (replay.hasReached(moment)) {
          return passes == 0 ? OptionalLong.empty() : OptionalLong.of(passes);
        }
      }
      return OptionalLong.empty();
    }
  }
}
