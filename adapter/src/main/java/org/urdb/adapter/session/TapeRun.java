package org.urdb.adapter.session;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.urdb.agent.Debugger;
import org.urdb.agent.RecordingDebugger;
import org.urdb.agent.SessionFolder;
import org.urdb.agent.Waiting;
import org.urdb.core.DebugException;
import org.urdb.core.Processes;

/** A run whose past is a record of each stop, as MATLAB's is. No engine has a part in it. */
record TapeRun(Settings settings, SessionFolder folder, RecordingDebugger recorder) implements Run {
  TapeRun {
    String name = settings.personality().orElseThrow().name();
    if (!settings.engine().name().equals(Settings.USUAL_ENGINE)) {
      throw new DebugException("checkpoints: " + name + " keeps a record, and uses no engine.");
    }
    if (settings.integratedTerminal()) {
      throw new DebugException("console: " + name + " needs its terminal for the debugger.");
    }
  }

  @Override
  public List<Debugger> debuggers() {
    return List.of(recorder);
  }

  @Override
  public void start(Audience audience) {
    audience.add(
        Subject.alone(recorder),
        host -> recorder.start(settings.limits(), host, audience.frontEnd()::showOutput));
  }

  @Override
  public String save(Path into, Processes processes, Places places, Breakpoints breakpoints) {
    throw new DebugException(
        "A debug session with "
            + settings.personality().orElseThrow().name()
            + " cannot be saved.");
  }

  @Override
  public CompletableFuture<Integer> exit() {
    return recorder.exit();
  }

  /** Output is passed on before each stop is recorded. */
  @Override
  public void drainOutput() {}

  @Override
  public Waiting waiting() {
    return Waiting.NOT_FOR_INPUT;
  }

  @Override
  public void close() {
    recorder.close();
    folder.close();
  }
}
