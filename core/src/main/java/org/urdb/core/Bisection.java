package org.urdb.core;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Finds a stop at which a value differs from the current one, and whose next stop has that value.
 * One replay serves for as long as the probes lead forwards.
 */
final class Bisection implements AutoCloseable {
  /** A checkpoint is left where replaying to it again would cost this many restores. */
  private static final int RESTORES_WORTH_A_CHECKPOINT = 4;

  private final Past past;
  private final Predicate<Cursor> differs;
  private final boolean atCheckpoints;
  private Replay replay;
  private long restoreNanos = Long.MAX_VALUE;

  /**
   * @param atCheckpoints whether to probe at checkpoints first, which needs no replay but splits
   *     unevenly, and so may take more evaluations
   */
  Bisection(Past past, Predicate<Cursor> differs, boolean atCheckpoints) {
    this.past = past;
    this.differs = differs;
    this.atCheckpoints = atCheckpoints;
  }

  /** Doubles the distance until the value differs, then halves it. It is current from same on. */
  Optional<Moment> before(Moment same, long distance) {
    Moment first = past.history.first();
    while (first.isBefore(same)) {
      Moment wanted = Moment.startOf(same.tick() - distance).orLater(first);
      Moment probe = atCheckpoints ? checkpointFor(wanted).moment() : wanted;
      open(probe);
      Optional<Moment> different = firstStopIfDifferent(same);
      if (different.isPresent()) {
        return Optional.of(narrow(different.get(), same));
      }
      distance += Math.max(distance, same.tick() - probe.tick());
      same = probe;
    }
    return Optional.empty();
  }

  private Moment narrow(Moment different, Moment same) {
    while (same.tick() - different.tick() > 1) {
      Moment middle = middleOf(different.tick(), same.tick());
      goTo(middle);
      Optional<Moment> later = firstStopIfDifferent(same);
      if (later.isPresent()) {
        different = later.get();
        keepIfWorthwhile();
      } else {
        same = middle;
      }
    }
    List<Moment> stops = stopsIn(different, same);
    int low = 0;
    for (int high = stops.size(); high - low > 1; ) {
      int middle = (low + high) / 2;
      goTo(stops.get(middle));
      if (firstStopIfDifferent(same).isPresent()) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return stops.get(low);
  }

  private Moment middleOf(long low, long high) {
    Moment middle = Moment.startOf((low + high) / 2);
    return Stream.of(
            past.checkpoints.atOrBefore(middle),
            past.checkpoints.firstWith(each -> middle.isBefore(each.moment())))
        .flatMap(Optional::stream)
        .map(Checkpoints.Kept::moment)
        .filter(each -> atCheckpoints && low < each.tick() && each.tick() < high)
        .min(Comparator.comparingLong(each -> Math.abs(each.tick() - middle.tick())))
        .orElse(middle);
  }

  private Checkpoints.Kept checkpointFor(Moment moment) {
    return past.checkpoints.atOrBefore(moment).orElseThrow(ProcessLost::new);
  }

  private void open(Moment moment) {
    close();
    long began = System.nanoTime();
    replay = past.visit(moment);
    restoreNanos = Math.min(restoreNanos, System.nanoTime() - began);
  }

  private void goTo(Moment moment) {
    Moment nearest = checkpointFor(moment).moment();
    if (replay.passed().isBefore(nearest) || moment.isBefore(replay.passed())) {
      open(nearest);
    }
    replay.runTo(moment);
  }

  /** No later probe is before this one, and each that goes too far has to come by here again. */
  private void keepIfWorthwhile() {
    Halt halt = replay.execution().halt();
    long replayNanos = halt.processorTime().toNanos() - checkpointFor(replay.passed()).nanos();
    if (replay.halt().at() instanceof Moment
        && replayNanos > past.engine.worthACheckpoint().toNanos()
        && replayNanos / RESTORES_WORTH_A_CHECKPOINT > restoreNanos) {
      past.checkpoints.take(replay.passed(), replay.execution(), halt.progress(), false);
      past.checkpoints.thin();
    }
  }

  private Optional<Moment> firstStopIfDifferent(Moment end) {
    return seekStop(end) && differs.test(replay) ? Optional.of(replay.passed()) : Optional.empty();
  }

  private List<Moment> stopsIn(Moment start, Moment end) {
    List<Moment> stops = new ArrayList<>();
    for (goTo(start); seekStop(end); replay.advance(end, Filter.EVERY_STOP)) {
      stops.add(replay.passed());
    }
    return stops;
  }

  private boolean seekStop(Moment end) {
    while (!replay.hasReached(end)) {
      if (replay.isAtStop()) {
        return true;
      }
      replay.advance(end, Filter.EVERY_STOP);
    }
    return false;
  }

  @Override
  public void close() {
    if (replay != null) {
      replay.close();
      replay = null;
    }
  }
}
