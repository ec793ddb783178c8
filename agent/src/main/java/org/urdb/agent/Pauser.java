package org.urdb.agent;

import java.time.Duration;
import java.util.function.BooleanSupplier;
import org.urdb.core.Cancelled;

/**
 * Polled while a process runs. Once a pause is wanted, it nudges the process: first to halt at its
 * next stop, then to halt at once.
 */
final class Pauser implements Runnable {
  /** A pause waits this long for the next stop before it settles for a place between two. */
  private static final Duration WAIT_FOR_STOP = Duration.ofMillis(150);

  private static final Duration WAIT_IN_A_HURRY = Duration.ofMillis(30);

  /** A copy that does not pause within this time is killed instead. */
  private static final Duration WAIT_FOR_COPY = Duration.ofMillis(500);

  private final AgentProcess process;
  private final boolean real;
  private final BooleanSupplier interrupted;
  private final BooleanSupplier hurried;
  private long since;

  Pauser(AgentProcess process, boolean real, BooleanSupplier interrupted, BooleanSupplier hurried) {
    this.process = process;
    this.real = real;
    this.interrupted = interrupted;
    this.hurried = hurried;
  }

  @Override
  public void run() {
    if (!interrupted.getAsBoolean()) {
      return;
    }
    since = since == 0 ? System.nanoTime() : since;
    Duration waited = Duration.ofNanos(System.nanoTime() - since);
    if (!real && waited.compareTo(WAIT_FOR_COPY) > 0) {
      throw new Cancelled();
    }
    Urgency first = hurried.getAsBoolean() ? Urgency.AT_NEXT_STOP_OR_CALL : Urgency.AT_NEXT_STOP;
    Duration patience = hurried.getAsBoolean() ? WAIT_IN_A_HURRY : WAIT_FOR_STOP;
    process.nudge(waited.compareTo(patience) < 0 ? first : Urgency.AT_ONCE);
  }
}
