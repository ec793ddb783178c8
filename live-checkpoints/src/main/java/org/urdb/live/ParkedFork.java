package org.urdb.live;

import org.urdb.agent.AgentExecution;
import org.urdb.core.Checkpoint;
import org.urdb.core.Execution;

/** A copy that is only ever asked to fork. */
final class ParkedFork implements Checkpoint {
  private final AgentExecution parked;
  private final long pid;
  private final long resident;

  ParkedFork(AgentExecution parked) {
    this.parked = parked;
    pid = AgentExecution.processOf(parked).pid();
    resident = ProcessFigures.residentBytes(pid);
  }

  @Override
  public synchronized Execution restore() {
    return parked.fork();
  }

  @Override
  public long bytes() {
    return ProcessFigures.proportionalBytes(pid);
  }

  @Override
  public long bytesAtMost() {
    return resident;
  }

  @Override
  public void close() {
    parked.close();
  }
}
