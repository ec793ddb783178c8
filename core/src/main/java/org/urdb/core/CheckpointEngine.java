package org.urdb.core;

import java.time.Duration;
import java.util.Iterator;
import java.util.Optional;

/** Makes checkpoints, and keeps whatever a replay needs from outside the program. */
public interface CheckpointEngine {
  Checkpoint take(Execution execution);

  /** A replay that takes less than this costs less than the checkpoint that would save it. */
  default Duration worthACheckpoint() {
    return Duration.ofMillis(2);
  }

  /** If so, those that it gives out are only bookmarks, and more of them would save nothing. */
  default boolean keepsOwnCheckpoints() {
    return false;
  }

  /** For an engine that leaves ticks unused: how many have been used before this one. */
  default long usedTicksBefore(long tick) {
    return tick;
  }

  /** Makes {@link #usedTicksBefore} exact, for an engine that counts ticks only at need. */
  default void countAllTicks() {}

  /** The reverse of {@link #usedTicksBefore}. */
  default long tickAfterUsing(long ticks) {
    return ticks;
  }

  /** Whether a replay runs the threads again as they race. Then only the main one has a past. */
  default boolean holdsThreads() {
    return false;
  }

  /** Whether replays can run side by side, and have this release's tracer, as a save's may not. */
  default boolean replaysFreely() {
    return false;
  }

  /** What the process had printed by this halt, latest first, if the engine keeps that. */
  default Optional<Iterator<Printed>> printedBy(Execution execution) {
    return Optional.empty();
  }

  /** How much the latest checkpoint has slowed the real process since it was taken. */
  Duration slowdown(Execution real);

  /** The earliest {@link Halt#progress} from which there is room to keep the past. */
  long earliestProgress(Execution real);

  /** Why there is no room for more, in words for the user. */
  default String shortage() {
    return "the replay log is at its limit or the disk is full";
  }

  /** Frees what only earlier replays need, and returns the real process's progress. */
  long forgetBefore(Execution real, long progress);

  /**
   * For a process that was killed: has this copy of its last halt pause at the latest place that it
   * is known to have come to. Returns false if there is none further on.
   */
  default boolean aimAtLastInput(Execution copy) {
    return false;
  }

  /** For a process that has ended: whether there is still room for what its replays need. */
  default boolean fitsBudget() {
    return true;
  }

  /** Frees that. */
  default void discard() {}
}
