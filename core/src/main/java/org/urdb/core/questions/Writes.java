package org.urdb.core.questions;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import org.urdb.core.Execution;
import org.urdb.core.Filter;
import org.urdb.core.Moment;
import org.urdb.core.Probes;
import org.urdb.core.Replay;
import org.urdb.core.Stretches;
import org.urdb.core.Watch;

/**
 * A replay that goes ahead at full speed, and finds the ticks in which a watch's memory changes.
 */
final class Writes implements Replay.RunListener, AutoCloseable {
  private final Watch watch;
  private final Replay scout;
  private final Moment end;
  private final Moment last;
  private final Deque<Probes.Span> found = new ArrayDeque<>();
  private Execution watching;
  private boolean isWatching;
  private long tick;

  private Writes(Watch watch, Replay scout, Moment end, Moment last) {
    this.watch = watch;
    this.scout = scout;
    this.end = end;
    this.last = last;
    tick = scout.tick();
    scout.setListener(this);
    beforeRun(scout.execution());
  }

  /**
   * Up to the first stop after the stretch, or to {@code last}. Nothing if the tracer cannot tell.
   */
  static Optional<Writes> in(Stretches.Stretch stretch, Watch watch, Moment last) {
    if (watch.memory().isEmpty() || !stretch.replays().hasProbes()) {
      return Optional.empty();
    }
    Writes writes = new Writes(watch, stretch.open(), stretch.end(), last);
    if (!writes.isWatching) {
      writes.close();
    }
    return Optional.of(writes).filter(any -> writes.isWatching);
  }

  Optional<Probes.Span> next() {
    while (found.isEmpty() && !scout.hasReached(end)) {
      scout.advance(end, Filter.NONE);
      beforeRun(scout.execution());
    }
    if (found.isEmpty() && !scout.isAtStop() && !scout.hasReached(last)) {
      scout.runToStop(last);
      beforeRun(scout.execution());
    }
    return Optional.ofNullable(found.poll());
  }

  /** At a seam the replay changes to another copy, so the memory counts as written there. */
  @Override
  public void beforeRun(Execution copy) {
    if (!copy.equals(watching)) {
      isWatching = copy.probes().orElseThrow().watchWrites(watch.memory());
      if (watching != null) {
        found.add(new Probes.Span(tick, isWatching ? scout.tick() : last.tick()));
      }
      watching = copy;
    }
  }

  @Override
  public void afterRun(Execution copy) {
    found.addAll(copy.probes().orElseThrow().writes());
    tick = scout.tick();
  }

  @Override
  public boolean hasEnough() {
    return !found.isEmpty();
  }

  @Override
  public void close() {
    scout.close();
  }
}
