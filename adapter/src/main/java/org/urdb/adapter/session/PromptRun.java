package org.urdb.adapter.session;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.urdb.agent.Debugger;
import org.urdb.agent.Keeper;
import org.urdb.agent.PromptDebugger;
import org.urdb.agent.SessionFolder;
import org.urdb.agent.Start;
import org.urdb.agent.Waiting;
import org.urdb.core.DebugException;
import org.urdb.core.Execution;
import org.urdb.core.ProcessLost;
import org.urdb.core.Processes;

/** A run of one process under a debugger that is driven at its prompt. */
final class PromptRun implements Run {
  private final Settings settings;
  private final SessionFolder folder;
  private final PromptDebugger debugger;
  private volatile Keeper keeper;
  private Keeper.Child main;

  PromptRun(Settings settings, SessionFolder folder, PromptDebugger debugger) {
    if (!settings.engine().name().equals(Settings.USUAL_ENGINE)) {
      throw new DebugException(
          "checkpoints: a debugger that is driven at its prompt has only live checkpoints.");
    }
    if (settings.engineOptions().chaosSeed().isPresent()) {
      throw new DebugException(
          "schedule: under a debugger that is driven at its prompt, threads run freely.");
    }
    this.settings = settings;
    this.folder = folder;
    this.debugger = debugger;
  }

  @Override
  public Settings settings() {
    return settings;
  }

  @Override
  public List<Debugger> debuggers() {
    return List.of(debugger);
  }

  @Override
  public void start(Audience audience) {
    keeper = new Keeper(folder, audience.frontEnd().openTerminal(settings));
    keeper.open();
    Start program = debugger.command();
    keeper.inputOf(settings.launch()).ifPresent(program::reading);
    main = keeper.start(program);
    long logLimit = settings.engineOptions().logLimitBytes();
    audience.add(
        Subject.alone(debugger),
        host -> debugger.attach(keeper, main.exit(), settings.limits(), logLimit, host));
  }

  @Override
  public String save(Path into, Processes processes, Places places, Breakpoints breakpoints) {
    throw new DebugException("A debug session at a debugger's prompt cannot be saved.");
  }

  @Override
  public Optional<String> doubtAbout(Execution shown) {
    return debugger.doubtAbout(shown);
  }

  @Override
  public CompletableFuture<Integer> exit() {
    return main == null ? CompletableFuture.failedFuture(new ProcessLost()) : main.exit();
  }

  @Override
  public void drainOutput() {
    keeper.drainOutput();
  }

  @Override
  public Waiting waiting() {
    return main == null ? Waiting.NOT_FOR_INPUT : Waiting.of(main.pid());
  }

  @Override
  public void close() {
    debugger.close();
    if (keeper != null) {
      keeper.close();
    }
    folder.close();
  }
}
