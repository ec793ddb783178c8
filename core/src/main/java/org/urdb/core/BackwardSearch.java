package org.urdb.core;

import java.time.Duration;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/**
 * Finds the latest match before a moment. Programs only run forwards, so it replays ever longer
 * windows, each ending where the one before began, and halves a window that is crowded with
 * matches.
 */
final class BackwardSearch {
  /** Decides whether a match counts. */
  interface Test {
    boolean passes(Cursor cursor, Match match);
  }

  private enum Ending {
    COMPLETE,
    CROWDED,
    TOO_LONG
  }

  /** The last match that a replay met, if any, and the last moment that it had counted by then. */
  private record Scan(Position last, Moment passed, Ending ending) {
    Optional<Moment> located(Past past) {
      return Optional.ofNullable(last).map(position -> past.locate(position, passed));
    }
  }

  private static final int FIRST_SPAN = 2;
  private static final int GROWTH = 4;

  /**
   * A skip over ticks with no match mostly ends at one, so the window starts small again. But only
   * this often, since skips may end at each of a thread's turns and find none.
   */
  private static final int TRUSTED_SKIPS = 3;

  /** Beyond this many matches, halving the window is cheaper than halting at each. */
  private static final int CROWD = 16;

  /** A window that takes this long is worth its replay, and the next one is no longer. */
  private static final Duration LONG_ENOUGH = Duration.ofMillis(60);

  /** Between two matches, replaying this much again is cheaper than a checkpoint. */
  private static final Duration SHORT_WAY = Duration.ofMillis(20);

  /** A scan that takes less than this many times the quickest one is still largely overhead. */
  private static final int OVERHEAD_FACTOR = 3;

  /** A window with this many failed tests was chosen too long, after a stretch with few stops. */
  private static final int MANY_REJECTIONS = 200;

  private final Past past;
  private final Filter filter;
  private final Test test;
  private final MatchFinder finder = new MatchFinder();
  private Moment end;
  private long span = FIRST_SPAN;
  private int skips;

  /** Once a match is known to be in this tick, each window covers half of the way there. */
  private long crowdedTick = -1;

  private long quickestScan = Long.MAX_VALUE;

  BackwardSearch(Past past, Cursor origin, Moment from, Filter filter, Test test) {
    this.past = past;
    this.filter = filter;
    this.test = test;
    end = from;
    skipTo(quietFrom(origin));
  }

  /** A search for the stops that the filter names. */
  static BackwardSearch forSteps(Past past, Cursor origin, Moment from, Filter filter) {
    return new BackwardSearch(
        past,
        origin,
        from,
        filter,
        (cursor, match) ->
            match.endsStep()
                && filter.concerns(cursor.halt())
                && OnTimeline.has(past.engine, cursor.halt()));
  }

  Optional<Moment> latest() {
    return latestWhile(() -> true);
  }

  /** Searches until it finds a match, runs out of past, or is out of {@code time}. */
  Optional<Moment> latestWhile(BooleanSupplier time) {
    Optional<Moment> found = Optional.empty();
    while (found.isEmpty() && !isExhausted() && time.getAsBoolean()) {
      found = latestInNextWindow();
    }
    return found;
  }

  /** For a test that must see every match, in order. */
  Optional<Moment> latestInOnePass() {
    try (Replay replay = past.visit(past.history.first())) {
      return scan(replay, end, Integer.MAX_VALUE, Integer.MAX_VALUE).located(past);
    }
  }

  boolean isExhausted() {
    return !past.history.first().isBefore(end);
  }

  /** The search has found no match from this moment on. */
  Moment searchedBackTo() {
    return end;
  }

  /** From this moment up to the cursor, the tracer knows that nothing has matched. */
  private Moment quietFrom(Cursor cursor) {
    return Moment.startOf(cursor.execution().firstTickWithoutMatch(filter));
  }

  private Moment quietFrom(Moment start) {
    try (Replay replay = past.visit(start)) {
      return quietFrom(replay);
    }
  }

  private void skipTo(Moment quiet) {
    if (quiet.isBefore(end)) {
      end = quiet;
      span = ++skips > TRUSTED_SKIPS ? span : FIRST_SPAN;
    }
  }

  private Optional<Moment> latestInNextWindow() {
    long reach =
        crowdedTick < 0 ? span : Math.min(span, Math.max(1, (end.tick() - crowdedTick) / 2));
    Moment start =
        Moment.startOf(end.tick() - reach)
            .orLater(past.checkpoints.before(end).orElse(past.history.first()));
    long length = end.tick() - start.tick();
    long began = System.nanoTime();
    Scan scan;
    Optional<Moment> quiet;
    try (Replay replay = past.visit(start)) {
      long opened = System.nanoTime();
      // Where replays cost nothing, it is this answer that may, so it waits until it is needed.
      quiet = past.engine.keepsOwnCheckpoints() ? Optional.empty() : Optional.of(quietFrom(replay));
      scan = scan(replay, end, CROWD, MANY_REJECTIONS);
      long took = System.nanoTime() - opened;
      quickestScan = Math.min(quickestScan, took);
      // However short a window is, it has to be opened, and a copy made to evaluate at its start.
      long overhead = Math.max(opened - began, OVERHEAD_FACTOR * quickestScan);
      if (took < Math.max(LONG_ENOUGH.toNanos(), overhead)) {
        span = Math.max(span, length * GROWTH);
      }
    }
    switch (scan.ending()) {
      case CROWDED -> crowdedTick = scan.last().tick();
      case TOO_LONG -> span = Math.max(1, length / (GROWTH * GROWTH));
      case COMPLETE -> {
        if (scan.last() != null) {
          return scan.located(past);
        }
        end = start;
        skipTo(quiet.orElseGet(() -> quietFrom(start)));
      }
    }
    return Optional.empty();
  }

  /** Gives up after too many matches or failed tests, if the rest of the window can be split. */
  private Scan scan(Replay replay, Moment limit, int mostMatches, int mostRejections) {
    Position last = null;
    Moment passed = null;
    int matches = 0;
    int rejections = 0;
    Duration keptAt = replay.execution().halt().processorTime();
    for (; !replay.hasReached(limit); finder.advance(replay, limit, filter)) {
      Match match = replay.match(filter);
      if (match.equals(Match.NONE)) {
        continue;
      }
      if (test.passes(replay, match)) {
        last = replay.halt().at();
        passed = replay.passed();
        matches++;
        // It may be the last, and then the way to it need not be replayed again.
        if (matches <= CROWD && past.keepIfFarFrom(keptAt.plus(SHORT_WAY), replay)) {
          keptAt = replay.execution().halt().processorTime();
        }
      } else {
        finder.noteRejection();
        rejections++;
      }
      if ((matches > mostMatches || rejections > mostRejections)
          && limit.tick() - replay.tick() >= 2) {
        return new Scan(last, passed, matches > mostMatches ? Ending.CROWDED : Ending.TOO_LONG);
      }
    }
    return new Scan(last, passed, Ending.COMPLETE);
  }
}
