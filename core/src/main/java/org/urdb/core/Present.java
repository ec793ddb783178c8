package org.urdb.core;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Optional;

/** The real process. It only goes forwards, and writes the history as it goes. */
final class Present implements Cursor {
  /** A slice lasts this many times what its checkpoint costs, which bounds the slowdown. */
  private static final int SLICE_PER_COST = 20;

  /**
   * Up to this length, which is still quick to replay, the pages that a checkpoint copies count
   * twice.
   */
  private static final Duration QUICK_SLICE = Duration.ofMillis(150);

  /**
   * A leg is the run from one waypoint to the next. Each costs a replay a round trip, so many short
   * ones deserve a checkpoint too.
   */
  private static final int LEGS_PER_CHECKPOINT = 8;

  /** Replaying this long goes unnoticed. */
  private static final Duration SHORTEST_SLICE = Duration.ofMillis(40);

  /** A busy machine only ever adds to a delay, so the least of the last few is the cost. */
  private static final int DELAYS_KEPT = 3;

  private static final Duration LONGEST_TICK = Duration.ofSeconds(10);

  private final Deque<Duration> delays = new ArrayDeque<>();

  /** Null if the timeline has come from an {@link Archive}. */
  private final Execution real;

  private final CheckpointEngine engine;
  private final History history;
  private final Checkpoints checkpoints;
  private final Limits limits;
  private final Host host;

  private Halt halt;
  private boolean recorded;
  private boolean shared;
  private boolean mayHavePassedStops;
  private Duration slice;
  private Duration checkpointedAt;
  private int legsSinceCheckpoint;
  private boolean hasForgotten;
  private boolean lost;

  Present(
      Execution real,
      CheckpointEngine engine,
      History history,
      Checkpoints checkpoints,
      Limits limits,
      Host host) {
    this.real = real;
    this.engine = engine;
    this.history = history;
    this.checkpoints = checkpoints;
    this.limits = limits;
    this.host = host;
    lost = real == null;
    halt = lost ? history.last().halt() : real.halt();
    slice = limits.slice().orElse(SHORTEST_SLICE);
    checkpointedAt = halt.processorTime();
    recorded = true;
    if (history.isEmpty()) {
      addWaypoint(real, halt.at(), true);
      checkpoint(true, halt.progress());
    }
  }

  @Override
  public Execution execution() {
    return real;
  }

  @Override
  public Halt halt() {
    return halt;
  }

  /** The real process has gone, so the last waypoint too must be visited in a copy. */
  boolean hasEnded() {
    return lost || halt.cause() == Halt.Cause.ENDED;
  }

  /** Any thread may call this. */
  void hurry() {
    if (real != null) {
      real.hurry();
    }
  }

  /** Returns true just once, at the first call after the real process has gone. */
  boolean noticeEnd() {
    if (lost || !(hasEnded() || real.isLost())) {
      return false;
    }
    letGo();
    return true;
  }

  void letGo() {
    lost = true;
    real.close();
  }

  /**
   * Runs to the next match, event or pause. That is not part of the history until it is recorded.
   */
  void advance(Filter filter) {
    long thread = OnTimeline.threadFor(engine, filter);
    if (recorded && real.adoptConditions(filter.breakpoints())) {
      markEdited();
    }
    do {
      history.leavePresent();
      mayHavePassedStops |= !filter.everyStop() || thread != Halt.MAIN_THREAD;
      Duration left = slice.minus(sinceCheckpoint());
      halt =
          real.run(
              new Goal(
                  Optional.empty(),
                  filter,
                  thread,
                  left.isNegative() || left.isZero() ? slice : left,
                  Duration.ZERO,
                  false,
                  () -> host.interrupted() || host.hasNewStops()));
      if (halt.cause() == Halt.Cause.ENDED) {
        return;
      }
      recorded = false;
      shared |= halt.is(Halt.Flag.SHARED);
      // A failed test needs a moment even if it is passed now: a later visit may stop there.
      boolean isKept = halt.cause() == Halt.Cause.SLICE || halt.cause() == Halt.Cause.TEST_FAILED;
      if (isKept || halt.is(Halt.Flag.SEAM) || isSliceOver()) {
        record();
      }
    } while (halt.cause() == Halt.Cause.SLICE);
  }

  /**
   * Makes this halt the present: adds its waypoint to the history, and takes a checkpoint if one is
   * due.
   */
  void record() {
    if (recorded) {
      return;
    }
    long began = System.nanoTime();
    boolean seam = shared || halt.is(Halt.Flag.SEAM);
    // Others raced during a shared leg. If it has no stop inside, a replay can skip it.
    addWaypoint(real, shared && !mayHavePassedStops ? history.present() : halt.approach(), seam);
    if (seam || isSliceOver() || ++legsSinceCheckpoint >= LEGS_PER_CHECKPOINT) {
      chooseSlice();
      checkpoint(seam, halt.progress());
    }
    keepLogWithinLimit();
    if (legsSinceCheckpoint == 0) {
      noteDelay(Duration.ofNanos(System.nanoTime() - began));
    }
  }

  private void noteDelay(Duration delay) {
    delays.addLast(delay);
    if (delays.size() > DELAYS_KEPT) {
      delays.removeFirst();
    }
  }

  private void chooseSlice() {
    // The first checkpoints are slow for reasons of our own, such as loading classes.
    Duration delay = delays.size() < DELAYS_KEPT ? Duration.ZERO : Collections.min(delays);
    Duration forPages = engine.slowdown(real).multipliedBy(SLICE_PER_COST);
    Duration affordable = delay.multipliedBy(SLICE_PER_COST).plus(forPages);
    Duration cheap = Collections.min(List.of(affordable.plus(forPages), QUICK_SLICE));
    slice =
        limits
            .slice()
            .orElse(
                Collections.max(List.of(SHORTEST_SLICE, affordable, cheap, slice.dividedBy(2))));
  }

  /** The debugger has changed the real process, in a way that no replay would. */
  void markEdited() {
    history.makeLastASeam();
    checkpoint(true, halt.progress());
  }

  /** Makes up the last leg of a process that was killed, by a copy that stands at the present. */
  void finishBy(Execution copy) {
    if (!engine.aimAtLastInput(copy)) {
      return;
    }
    Goal lastInput =
        new Goal(
            Optional.empty(),
            Filter.NONE,
            Filter.ANY_THREAD,
            slice,
            LONGEST_TICK,
            false,
            () -> false);
    do {
      halt = copy.run(lastInput);
    } while (halt.cause() == Halt.Cause.SLICE && !halt.is(Halt.Flag.SEAM));
    if (halt.cause() == Halt.Cause.PAUSE && !halt.is(Halt.Flag.SEAM)) {
      addWaypoint(copy, halt.approach(), false);
    }
  }

  private void addWaypoint(Execution there, Position approach, boolean seam) {
    Moment moment;
    if (halt.at() instanceof Moment counted) {
      moment = counted;
    } else {
      moment =
          new Moment(
              halt.at().tick() + 1,
              halt.is(Halt.Flag.AT_STOP) && OnTimeline.has(engine, halt) ? 1 : 0,
              0);
      there.renumber(moment.tick());
    }
    Waypoint waypoint = new Waypoint(moment, halt, approach, seam, shared);
    history.add(waypoint, there.fingerprint(false));
    recorded = true;
    shared = false;
    mayHavePassedStops = false;
  }

  private Duration sinceCheckpoint() {
    return halt.processorTime().minus(checkpointedAt);
  }

  private boolean isSliceOver() {
    return sinceCheckpoint().compareTo(slice) >= 0;
  }

  private void checkpoint(boolean pinned, long progress) {
    checkpoints.take(history.present(), real, progress, pinned);
    checkpointedAt = halt.processorTime();
    legsSinceCheckpoint = 0;
    while (!checkpoints.thin()) {
      Optional<Checkpoints.Kept> second =
          checkpoints.firstWith(each -> history.first().isBefore(each.moment()));
      if (second.isEmpty()) {
        return;
      }
      forgetBefore(second.get(), "there is no room for more checkpoints");
    }
  }

  private void keepLogWithinLimit() {
    long earliest = engine.earliestProgress(real);
    Optional<Checkpoints.Kept> oldest = checkpoints.firstWith(each -> each.progress() >= earliest);
    if (oldest.isEmpty()) {
      long progress = engine.forgetBefore(real, halt.progress());
      history.makeLastASeam();
      checkpoint(true, progress);
      oldest = checkpoints.atOrBefore(history.present());
    }
    if (checkpoints.before(oldest.orElseThrow().moment()).isPresent()) {
      forgetBefore(oldest.get(), engine.shortage());
    }
  }

  private void forgetBefore(Checkpoints.Kept oldest, String why) {
    checkpoints.dropBefore(oldest.moment());
    history.forgetBefore(oldest.moment());
    engine.forgetBefore(real, oldest.progress());
    if (!hasForgotten) {
      host.notice("The oldest past is being forgotten, because " + why + ".");
    }
    hasForgotten = true;
  }
}
