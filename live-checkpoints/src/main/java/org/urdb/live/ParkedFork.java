package org.urdb.live;

import java.util.Optional;
import org.urdb.agent.AgentExecution;
import org.urdb.agent.Command;
import org.urdb.agent.ProcessFigures;
import org.urdb.agent.Reply;
import org.urdb.core.Checkpoint;
import org.urdb.core.Execution;
import org.urdb.core.ProcessLost;

/** A copy that never runs on. */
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

  /** Starts it copying the pages that the program keeps writing: see copy_ahead.c. */
  void copyAhead(ParkedFork previous, long mostPages) {
    ask(new Command("copy-ahead").add(previous.pid).add(mostPages));
  }

  long pagesCopiedAhead() {
    return ask(new Command("copied-ahead")).map(Reply::number).orElse(0L);
  }

  /** That a checkpoint has gone matters only to a replay, which can start from another. */
  private synchronized Optional<Reply> ask(Command command) {
    try {
      return Optional.of(AgentExecution.processOf(parked).ask(command));
    } catch (ProcessLost gone) {
      return Optional.empty();
    }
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
