package org.urdb.core;

/** The {@link Limits}, as all processes of a run share them. */
public record CheckpointBudget(Limits limits, Budget memory, Budget count) {
  /** A process needs a few to have any past at all. */
  private static final int CHECKPOINTS_PER_PROCESS = 8;

  public CheckpointBudget(Limits limits) {
    this(
        limits,
        new Budget(limits.memoryBytes(), 0),
        new Budget(limits.checkpoints(), CHECKPOINTS_PER_PROCESS));
  }
}
