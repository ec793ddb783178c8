package org.urdb.agent;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.urdb.core.CheckpointEngine;
import org.urdb.core.Execution;

/** An engine at work on one run of a program. */
public interface Computation extends CheckpointEngine, AutoCloseable {
  /**
   * Starts the program, and returns it at its first halt.
   *
   * @param libraries the agent and the tracer, to be preloaded after the engine's own
   * @throws ProcessLost if it ends at once
   */
  AgentExecution start(Start program, List<Path> libraries, Tracer tracer);

  /** The real process's exit status: 128 plus the signal, if one killed it. */
  CompletableFuture<Integer> exit();

  /**
   * Why the user should not take this execution for exactly what happened, if there is a reason.
   */
  default Optional<String> doubtAbout(Execution shown) {
    return Optional.empty();
  }

  Storage storage();

  /**
   * Ends the processes that the keeper cannot kill, such as those on other hosts. Any thread may
   * call this.
   */
  @Override
  void close();
}
