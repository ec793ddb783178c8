package org.urdb.personalities;

import org.urdb.agent.AgentProcess;
import org.urdb.agent.Urgency;
import org.urdb.core.DebugException;

/** While an evaluation runs: interrupts it each time its patience is up, and at last gives up. */
public final class Overdue implements Runnable {
  private static final int INTERRUPTS_BEFORE_GIVING_UP = 2;

  private final AgentProcess process;
  private final boolean disposable;
  private final long began = System.nanoTime();
  private long interrupts;

  /** The real process is not {@code disposable}, so it is interrupted for as long as it takes. */
  public Overdue(AgentProcess process, boolean disposable) {
    this.process = process;
    this.disposable = disposable;
  }

  @Override
  public void run() {
    if ((System.nanoTime() - began) / Helper.PATIENCE.toNanos() <= interrupts) {
      return;
    }
    if (++interrupts > INTERRUPTS_BEFORE_GIVING_UP && disposable) {
      throw new DebugException("The evaluation took too long, and was abandoned.");
    }
    process.nudge(Urgency.AT_ONCE);
  }
}
