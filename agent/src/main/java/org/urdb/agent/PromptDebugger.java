package org.urdb.agent;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.urdb.core.Execution;
import org.urdb.core.Host;
import org.urdb.core.Limits;
import org.urdb.core.Timeline;

/** Drives a language's own debugger at its prompt, and has copies run the past again. */
public non-sealed interface PromptDebugger extends Debugger {
  /** How the keeper is to start it. */
  Start command();

  /** Takes the process that was started to its first stop. Returns nothing if it ends. */
  Optional<Timeline> attach(
      Keeper keeper, CompletableFuture<Integer> exit, Limits limits, long logLimitBytes, Host host);

  /**
   * Why the user should not take this execution for exactly what happened, if there is a reason.
   */
  Optional<String> doubtAbout(Execution shown);
}
