package org.urdb.core;

import java.time.Duration;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/**
 * How far an execution is to run: to the limit, to a match of the filter, or for one slice.
 *
 * @param thread whose steps the filter describes, or {@link Filter#ANY_THREAD}
 * @param patience how long a replay may go without a tick before it counts as stuck; zero for ever
 * @param scouting whether this copy is to be thrown away, and so may evaluate conditions itself
 * @param interrupted polled while it runs; once true, it pauses as soon as it can
 * @param toPassOver how many hits of breakpoints it may count in place of halting at them
 */
public record Goal(
    Optional<Position> limit,
    Filter filter,
    long thread,
    Duration slice,
    Duration patience,
    boolean scouting,
    BooleanSupplier interrupted,
    long toPassOver) {
  /** It halts at every hit. */
  public Goal(
      Optional<Position> limit,
      Filter filter,
      long thread,
      Duration slice,
      Duration patience,
      boolean scouting,
      BooleanSupplier interrupted) {
    this(limit, filter, thread, slice, patience, scouting, interrupted, 0);
  }
}
