package org.urdb.core;

import java.time.Duration;
import java.util.Optional;
import java.util.function.LongSupplier;

/** A copy of the program that follows the history leg by leg, checking itself as it goes. */
public final class Replay implements Cursor, AutoCloseable {
  /**
   * Is called before and after each run of the copy. A replay changes to another copy at a seam.
   */
  public interface RunListener {
    default void beforeRun(Execution copy) {}

    void afterRun(Execution copy);

    /** Whether the listener has seen enough, so that {@link #advance} is to end early. */
    default boolean hasEnough() {
      return false;
    }
  }

  /** How often a replay reports its progress. */
  private static final Duration SLICE = Duration.ofMillis(100);

  /** A replay is stuck if a tick takes this, plus many times what the whole leg once took. */
  private static final Duration LEAST_PATIENCE = Duration.ofSeconds(3);

  private static final int PATIENCE_FACTOR = 20;

  private final Past past;
  private Execution copy;
  private Halt halt;
  private Moment passed;
  private boolean scouting;
  private boolean hasMatched;
  private RunListener listener = any -> {};
  private LongSupplier toPassOver = () -> 0;

  Replay(Past past, Execution copy, Moment moment) {
    this.past = past;
    this.copy = copy;
    standAt(moment);
  }

  @Override
  public Execution execution() {
    return copy;
  }

  @Override
  public Halt halt() {
    return halt;
  }

  /** The latest moment that this replay counted: where it is, unless that is a landmark. */
  public Moment passed() {
    return passed;
  }

  public boolean hasReached(Moment limit) {
    return !passed.isBefore(limit);
  }

  /** The tick that it is in, which is known even at a landmark. */
  public long tick() {
    return halt.at().tick();
  }

  /** Whether the latest run has ended for its filter. At a limit, only {@link #match} can tell. */
  public boolean hasMatched() {
    return hasMatched;
  }

  /** Whether it is at a stop of a thread that has a past. */
  public boolean isAtStop() {
    return halt.is(Halt.Flag.AT_STOP) && OnTimeline.has(past.engine, halt);
  }

  public void setListener(RunListener wanted) {
    listener = wanted;
  }

  /** Before each run this is asked how many hits it may pass over. The listener can count them. */
  public void passOver(LongSupplier hits) {
    toPassOver = hits;
  }

  /** Goes on to the next stop, or to the limit. */
  public void runToStop(Moment limit) {
    do {
      advance(limit, Filter.EVERY_STOP);
    } while (!isAtStop() && !hasReached(limit));
  }

  public void runTo(Moment limit) {
    while (!hasReached(limit)) {
      advance(limit, Filter.NONE);
    }
  }

  /** Goes on to a halt that is worth a look: a match, an event, a waypoint or the limit. */
  public void advance(Moment limit, Filter filter) {
    Waypoint next = past.history.after(passed);
    if (next.approach() instanceof Moment approach && hasReached(approach)) {
      hopTo(next);
      return;
    }
    boolean crossing = next.isOnWayTo(limit);
    run(crossing ? next.approach() : limit, filter, next);
    boolean arrived =
        next.approach() instanceof Moment approach
            ? hasReached(approach)
            : crossing && halt.cause() == Halt.Cause.LIMIT;
    if (arrived && next.isAtApproach()) {
      arriveAt(next);
    } else if (arrived && next.approach() instanceof Landmark) {
      hopTo(next);
    } else if (halt.at() instanceof Moment moment) {
      check(moment);
    }
  }

  void countTo(Landmark landmark) {
    do {
      run(landmark, Filter.NONE, past.history.after(passed));
    } while (halt.cause() != Halt.Cause.LIMIT);
  }

  /**
   * Like {@link #advance}, but passes breakpoints whose conditions are false without halting.
   * Evaluating would spoil this copy, so a scout goes first and this copy follows it.
   *
   * @return false, without moving, if evaluating has led the scout astray
   */
  boolean advanceBehindScout(Moment limit, Filter filter) {
    try (Checkpoint start = past.engine.take(copy);
        Replay scout = new Replay(past, start.restore(), passed)) {
      Moment from = passed;
      try {
        scout.scouting = true;
        scout.advance(limit, filter);
      } catch (Divergence | ProcessLost | WouldWait astray) {
        return false;
      }
      runTo(past.locate(scout.halt.at(), scout.passed));
      if (copy.fingerprint(false) == scout.copy.fingerprint(false)) {
        return true;
      }
      replaceCopy(start.restore(), from);
      return false;
    }
  }

  private void run(Position limit, Filter filter, Waypoint next) {
    Duration leg = next.halt().processorTime().minus(halt.processorTime()).abs();
    Duration patience = LEAST_PATIENCE.plus(leg.multipliedBy(PATIENCE_FACTOR));
    do {
      if (past.host.interrupted()) {
        throw new Cancelled();
      }
      past.host.progress(
          (double) (tick() - past.history.first().tick())
              / Math.max(1, past.history.present().tick() - past.history.first().tick()));
      listener.beforeRun(copy);
      halt =
          copy.run(
              new Goal(
                  Optional.of(limit),
                  filter,
                  OnTimeline.threadFor(past.engine, filter),
                  SLICE,
                  patience,
                  scouting,
                  past.host::interrupted,
                  toPassOver.getAsLong()));
      switch (halt.cause()) {
        case PAUSE -> throw new Cancelled();
        case DIVERGED -> throw diverged(halt.detail());
        default -> {}
      }
      if (halt.cause().isEvent() && halt.is(Halt.Flag.SEAM)) {
        throw diverged("the replay ended where the program went on");
      }
      if (halt.at() instanceof Moment moment) {
        if (next.moment().isBefore(moment)) {
          throw diverged("the replay took another path than the program");
        }
        passed = moment;
      }
      hasMatched = halt.cause() == Halt.Cause.MATCH;
      listener.afterRun(copy);
    } while (halt.cause() == Halt.Cause.SLICE && !listener.hasEnough());
  }

  private void arriveAt(Waypoint waypoint) {
    if (waypoint.approach() instanceof Landmark) {
      copy.renumber(waypoint.moment().tick());
    }
    check(waypoint.moment());
    past.noteVerified(waypoint);
    if (waypoint.seam()) {
      hopTo(waypoint);
    } else {
      standAt(waypoint.moment());
    }
  }

  private void hopTo(Waypoint seam) {
    Checkpoints.Kept kept =
        past.checkpoints
            .atOrBefore(seam.moment())
            .filter(each -> each.moment().equals(seam.moment()))
            .orElseThrow(ProcessLost::atSeam);
    replaceCopy(kept.checkpoint().restore(), seam.moment());
  }

  private void replaceCopy(Execution replacement, Moment moment) {
    copy.close();
    copy = replacement;
    standAt(moment);
  }

  /** At a waypoint the real halt is the one to show: it knows of pauses, signals and threads. */
  private void standAt(Moment moment) {
    passed = moment;
    hasMatched = false;
    Halt replayed = copy.halt();
    halt = past.history.at(moment).map(Waypoint::halt).orElse(replayed).at(moment);
    halt = replayed.is(Halt.Flag.ENDS_CALL) ? halt.ending(replayed.call()) : halt;
  }

  private void check(Moment moment) {
    if (past.history.contradicts(moment, copy)) {
      throw diverged(
          "the replay reached a known stop in another state than the program had there, so the program read something that is not logged, such as a processor's clock or shared memory");
    }
  }

  private Divergence diverged(String what) {
    return new Divergence(what, past, past.checkpoints.before(passed).orElse(past.history.first()));
  }

  @Override
  public void close() {
    copy.close();
  }
}
