package org.urdb.live;

import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Iterator;
import java.util.Optional;
import org.urdb.agent.AgentExecution;
import org.urdb.agent.Command;
import org.urdb.core.Budget;
import org.urdb.core.Checkpoint;
import org.urdb.core.CheckpointEngine;
import org.urdb.core.Execution;
import org.urdb.core.Printed;

/** The checkpoints and the log of one process. */
final class Forks implements CheckpointEngine {
  private final Path log;
  private final Path lastCall;
  private final Budget.Share logShare;
  private final PageCopies pageCopies = new PageCopies();
  private long logStart;
  private long logEnd;

  /** Not if a third party built it with release 003c6c2. The first checkpoint tells. */
  private volatile boolean tracerHasProbes;

  Forks(Path log, Path lastCall, Budget.Share logShare) {
    this.log = log;
    this.lastCall = lastCall;
    this.logShare = logShare;
  }

  Path log() {
    return log;
  }

  @Override
  public Checkpoint take(Execution execution) {
    AgentExecution source = (AgentExecution) execution;
    ParkedFork taken = new ParkedFork(source.fork());
    if (source.isReal()) {
      tracerHasProbes = source.tracer().hasProbes();
      pageCopies.noteCheckpoint(AgentExecution.processOf(source), taken);
    }
    return taken;
  }

  @Override
  public boolean replaysFreely() {
    return tracerHasProbes;
  }

  @Override
  public Optional<Iterator<Printed>> printedBy(Execution execution) {
    return Optional.of(new LoggedOutput(any -> log, execution, logStart));
  }

  @Override
  public Duration slowdown(Execution real) {
    return pageCopies.sinceCheckpoint(AgentExecution.processOf(real));
  }

  @Override
  public long earliestProgress(Execution real) {
    long lostToFullDisk = AgentExecution.processOf(real).ask(new Command("log-lost")).number();
    logEnd = real.halt().progress();
    return Math.max(lostToFullDisk, logEnd - logShare.allowance(logEnd - logStart));
  }

  @Override
  public long forgetBefore(Execution real, long progress) {
    logStart = progress;
    return AgentExecution.processOf(real).ask(new Command("log-forget").add(progress)).number();
  }

  @Override
  public boolean aimAtLastInput(Execution copy) {
    long noted;
    try {
      noted =
          ByteBuffer.wrap(Files.readAllBytes(lastCall)).order(ByteOrder.LITTLE_ENDIAN).getLong();
    } catch (IOException | BufferUnderflowException unwritten) {
      return false;
    }
    AgentExecution.processOf(copy).ask(new Command("pause-at-call").add(noted));
    return noted > copy.halt().progress();
  }

  @Override
  public boolean fitsBudget() {
    return logEnd - logStart <= logShare.allowance(logEnd - logStart);
  }

  @Override
  public void discard() {
    logShare.close();
    log.toFile().delete();
  }
}
