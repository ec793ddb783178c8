package org.urdb.agent;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.urdb.core.Host;
import org.urdb.core.Limits;
import org.urdb.core.Timeline;

/** For a process that no engine can checkpoint: runs it, and keeps a record of each stop. */
public non-sealed interface RecordingDebugger extends Debugger {
  /**
   * Runs the program to its first stop. Returns nothing if it ends.
   *
   * @param output takes what the program prints
   */
  Optional<Timeline> start(Limits limits, Host host, Consumer<String> output);

  /** The exit status, once it has been started. */
  CompletableFuture<Integer> exit();
}
