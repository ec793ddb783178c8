package org.urdb.core;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** The debugger to drive: the real process, or a copy of it that replays the past. */
public interface Execution extends AutoCloseable {
  Halt halt();

  /**
   * Runs until the goal is met. In the limit's tick the execution counts, so that any halt there is
   * at a {@link Moment}.
   *
   * @throws ProcessLost if a copy was killed
   */
  Halt run(Goal goal);

  /** How many hits the latest run has passed over, as its goal allowed. */
  default long passedOver() {
    return 0;
  }

  /** Only for an engine that {@link CheckpointEngine#replaysFreely replays freely}. */
  default Optional<Probes> probes() {
    return Optional.empty();
  }

  Match match(Filter filter);

  /**
   * The calls on the stack that make stops, innermost first. A call's number may be used again once
   * it has returned.
   */
  List<Long> calls();

  /** The same for any of {@link #threads}. */
  default List<Long> calls(long thread) {
    return calls();
  }

  /** For one whose halts may lack {@link Halt.Flag#OPENS_CALL}, since finding out is slow. */
  default boolean provesToOpenCall() {
    return false;
  }

  /** For one that has no process until it needs one. Throws if the values cannot be had. */
  default void getReadyToBeShown() {}

  /** Those that take turns, oldest first. It may be empty if only one is on the timeline. */
  default List<LiveThread> threads() {
    return List.of();
  }

  /** A tick from which on, up to this halt, the filter had no match. Zero if it never had one. */
  long firstTickWithoutMatch(Filter filter);

  /**
   * Equal at equal moments, unless a replay has gone astray.
   *
   * @param thorough always false; released personalities implement this signature
   */
  long fingerprint(boolean thorough);

  /** At a stop: how many its line has made, this one too, if the execution keeps count. */
  default OptionalLong pass() {
    return OptionalLong.empty();
  }

  /** Starts the given tick here. */
  void renumber(long tick);

  /** Whether a scouting copy passes over breakpoints whose conditions are false. */
  boolean canScout();

  /**
   * Lets the real process evaluate these conditions itself from now on, if it can.
   *
   * @return whether that changed the process
   */
  boolean adoptConditions(List<Breakpoint> breakpoints);

  /** When it last took anything in from outside, as {@link System#nanoTime}. Zero if unknown. */
  default long timeOfInput() {
    return 0;
  }

  /** Has a replay note where it first takes in something from after this time. */
  default void awaitTime(long time) {}

  /** The tick in which that was, if it has been. */
  default OptionalLong tickPastTime() {
    return OptionalLong.empty();
  }

  /**
   * Has a run that has been interrupted halt at once, and not only at a stop. Any thread may call
   * this.
   */
  default void hurry() {}

  /** Whether its process is known to have gone while it was halted. */
  default boolean isLost() {
    return false;
  }

  @Override
  void close();
}
