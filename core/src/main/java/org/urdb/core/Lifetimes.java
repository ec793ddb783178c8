package org.urdb.core;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** When the object that a watch is bound to began, and when that or its call ended. */
final class Lifetimes {
  private Lifetimes() {}

  /** The last stop of the watch's call, or the present. */
  static Moment closingOf(Past past, Moment from, Watch watch) {
    Moment present = past.history.present();
    if (watch.call() == 0 || from.equals(present)) {
      return present;
    }
    try (Replay replay = past.visit(from)) {
      long thread = watch.thread() == Filter.ANY_THREAD ? replay.halt().thread() : watch.thread();
      List<Long> callers =
          replay.execution().calls(thread).stream()
              .dropWhile(call -> call != watch.call())
              .skip(1)
              .toList();
      // A call that an exception ends does not return.
      Filter filter = Filter.stopsIn(callers).orEndOf(List.of(watch.call()));
      do {
        replay.advance(present, filter);
      } while (!replay.hasMatched()
          && !replay.match(filter).endsStep()
          && !replay.hasReached(present));
      if (replay.hasReached(present) && replay.execution().calls(thread).contains(watch.call())) {
        return present;
      }
      return BackwardSearch.forSteps(
              past, replay, past.endOfSearchBy(replay), Filter.stopsIn(List.of(watch.call())))
          .latest()
          .orElse(from)
          .orLater(from);
    }
  }

  /**
   * The first stop of the object that is there at {@code to}, if it was made after {@code since}.
   * The origin stands at {@code to}, and the object's type was there at the stop after {@code
   * since}.
   */
  static Optional<Moment> birthOf(Past past, Cursor origin, Watch watch, Moment since, Moment to) {
    if (!canTrack(past, origin, watch)) {
      return Optional.empty();
    }
    long lastDeath =
        origin
            .execution()
            .probes()
            .orElseThrow()
            .lastDeath(watch.identity())
            .orElse(Long.MAX_VALUE);
    Moment end = lastDeath < since.tick() ? to.orEarlier(Moment.startOf(since.tick() + 2)) : to;
    return turnover(past, watch, since, end, true);
  }

  static boolean canTrack(Past past, Cursor cursor, Watch watch) {
    return !watch.identity().isEmpty() && past.probesOf(cursor.execution()).isPresent();
  }

  /** The stop after the first or the last time that one object gave way to another. */
  static Optional<Moment> turnover(Past past, Watch watch, Moment from, Moment to, boolean last) {
    List<Long> ticks = new ArrayList<>();
    Stretches.between(past, from, to)
        .<Probes.Span>run(
            (stretch, found) -> {
              try (Replay replay = stretch.open()) {
                replay.setListener(new Tracker(watch, found));
                replay.runTo(stretch.end());
              }
            },
            found -> ticks.add(last ? found.last() : found.first()),
            () -> !last && !ticks.isEmpty());
    return ticks.isEmpty()
        ? Optional.empty()
        : stopAfterTurnover(past, watch, ticks.get(last ? ticks.size() - 1 : 0), from, to, last);
  }

  private static Optional<Moment> stopAfterTurnover(
      Past past, Watch watch, long tick, Moment from, Moment to, boolean last) {
    List<Probes.Span> seen = new ArrayList<>();
    Optional<Moment> found = Optional.empty();
    try (Replay replay = past.visit(Moment.startOf(tick).orLater(from))) {
      replay.setListener(new Tracker(watch, seen::add));
      while (!replay.hasReached(to) && (found.isEmpty() || (last && replay.tick() <= tick))) {
        replay.runToStop(to);
        found = seen.isEmpty() ? found : Optional.of(replay.passed());
        seen.clear();
      }
    }
    return found;
  }

  private static final class Tracker implements Replay.RunListener {
    private final Watch watch;
    private final Consumer<Probes.Span> found;
    private Execution tracking;

    Tracker(Watch watch, Consumer<Probes.Span> found) {
      this.watch = watch;
      this.found = found;
    }

    @Override
    public void beforeRun(Execution copy) {
      if (!copy.equals(tracking)) {
        copy.probes().orElseThrow().track(watch.identity());
        tracking = copy;
      }
    }

    @Override
    public void afterRun(Execution copy) {
      copy.probes().orElseThrow().turnovers().ifPresent(found);
    }
  }
}
