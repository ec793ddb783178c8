package org.urdb.live;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.urdb.agent.AgentExecution;
import org.urdb.agent.AgentProcess;
import org.urdb.agent.ChildProcess;
import org.urdb.agent.Command;
import org.urdb.agent.Computation;
import org.urdb.agent.EngineOptions;
import org.urdb.agent.Keeper;
import org.urdb.agent.SessionFolder;
import org.urdb.agent.Start;
import org.urdb.agent.Storage;
import org.urdb.agent.Tracer;
import org.urdb.core.Checkpoint;
import org.urdb.core.DebugException;
import org.urdb.core.Execution;
import org.urdb.core.ProcessLost;

/** The checkpoints and the log of one run. */
final class Forks implements Computation {
  /** A busy machine only ever adds to a timing, so the least of a few is the cost. */
  private static final int SAMPLES = 3;

  private final SessionFolder folder;
  private final Keeper keeper;
  private final EngineOptions options;
  private final List<Long> pageNanos = new ArrayList<>();
  private long faultsAtFork;
  private Keeper.Child program;

  Forks(SessionFolder folder, Keeper keeper, EngineOptions options) {
    this.folder = folder;
    this.keeper = keeper;
    this.options = options;
  }

  @Override
  public AgentExecution start(Start start, List<Path> libraries, Tracer tracer) {
    program =
        keeper.start(
            start
                .withAgent(folder)
                // With rseq the kernel writes the processor's number to memory, past the log.
                .whileLoadingAlso("GLIBC_TUNABLES", "glibc.pthread.rseq=0")
                .preloading(libraries)
                .preloading(List.of(folder.binary("liburdb-live.so"))));
    ChildProcess real = keeper.accept(program.exit(), () -> !program.exit().isDone());
    AgentExecution started = AgentExecution.started(real, real.awaitGreeting(), tracer);
    options.chaosSeed().ifPresent(seed -> real.ask(new Command("chaos").add(seed)));
    return started;
  }

  @Override
  public CompletableFuture<Integer> exit() {
    return program == null ? CompletableFuture.failedFuture(new ProcessLost()) : program.exit();
  }

  @Override
  public Storage storage() {
    throw new DebugException(
        "Live checkpoints are processes, and cannot be saved. Start again with checkpoints set to dmtcp.");
  }

  @Override
  public void close() {}

  @Override
  public Checkpoint take(Execution execution) {
    AgentExecution source = (AgentExecution) execution;
    AgentExecution parked = source.fork();
    if (source.isReal()) {
      noteCost(AgentExecution.processOf(source));
    }
    return new ParkedFork(parked);
  }

  private void noteCost(AgentProcess real) {
    if (pageNanos.size() < SAMPLES) {
      pageNanos.add(real.ask(new Command("page-cost")).number());
    }
    faultsAtFork = ProcessFigures.pageFaults(real.pid());
  }

  @Override
  public Duration slowdown(Execution real) {
    long faults = ProcessFigures.pageFaults(AgentExecution.processOf(real).pid()) - faultsAtFork;
    return Duration.ofNanos(faults * Collections.min(pageNanos));
  }

  @Override
  public long earliestProgress(Execution real) {
    long lostToFullDisk = AgentExecution.processOf(real).ask(new Command("log-lost")).number();
    return Math.max(lostToFullDisk, real.halt().progress() - options.logLimitBytes());
  }

  @Override
  public long forgetBefore(Execution real, long progress) {
    return AgentExecution.processOf(real).ask(new Command("log-forget").add(progress)).number();
  }
}
