package org.urdb.core;

import java.time.Duration;
import java.util.EnumSet;
import java.util.Set;

/**
 * Where and why an execution stands still.
 *
 * @param approach the furthest that a replay can come towards {@code at}. If that is a landmark
 *     short of it, no filter matches there.
 * @param call the call that this stop is made in
 * @param processorTime spent by the program since it started
 * @param progress how much the program has taken in from outside, in the engine's units
 */
public record Halt(
    Cause cause,
    Set<Flag> flags,
    Position at,
    Position approach,
    long call,
    long thread,
    Duration processorTime,
    long progress,
    String detail) {
  /** The thread that the program starts with. */
  public static final long MAIN_THREAD = 1;

  /** Why an execution halted. */
  public enum Cause {
    MATCH,
    LIMIT,
    /** A chance to take a checkpoint. */
    SLICE,
    PAUSE,
    /** The program called for the debugger. */
    ASKED,
    /** A fatal signal or an uncaught error. */
    FATAL,
    /** The program is about to end. */
    EXIT,
    DIVERGED,
    /** A deadlock, or too many threads. */
    TROUBLE,
    /** A test runner has counted a failure. The program can go on. */
    TEST_FAILED,
    /** The program has ended, and {@code detail} is its exit status. */
    ENDED;

    /** Whether the program halts here whatever the goal. */
    public boolean isEvent() {
      return this == ASKED
          || this == FATAL
          || this == EXIT
          || this == TROUBLE
          || this == TEST_FAILED;
    }
  }

  /** What else is true of a halt. */
  public enum Flag {
    AT_STOP,
    /** This is the first stop of its call. */
    OPENS_CALL,
    /** No replay can produce this state, so it needs a checkpoint of its own. */
    SEAM,
    /** Threads or processes that run freely may have worked since the last halt. */
    SHARED,
    /** {@link Execution#threads} has something to tell. */
    THREADED,
    /** {@code call} is one of the filter's ends. It has returned, unless a new one opens here. */
    ENDS_CALL
  }

  public boolean is(Flag flag) {
    return flags.contains(flag);
  }

  public Halt with(Cause other) {
    return new Halt(other, flags, at, approach, call, thread, processorTime, progress, detail);
  }

  public Halt with(Flag flag) {
    Set<Flag> more = EnumSet.of(flag);
    more.addAll(flags);
    return new Halt(cause, more, at, approach, call, thread, processorTime, progress, detail);
  }

  Halt ending(long awaited) {
    return new Halt(cause, flags, at, approach, awaited, thread, processorTime, progress, detail)
        .with(Flag.ENDS_CALL);
  }

  /** The same halt, under the name that the timeline gave it. */
  public Halt at(Moment moment) {
    return new Halt(cause, flags, moment, approach, call, thread, processorTime, progress, detail);
  }
}
