package org.urdb.adapter.session;

import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.urdb.agent.Debugger;
import org.urdb.agent.RecordingDebugger;
import org.urdb.agent.SessionFolder;
import org.urdb.agent.TracingDebugger;
import org.urdb.agent.Waiting;
import org.urdb.core.Execution;
import org.urdb.core.Host;
import org.urdb.core.Timeline;

/** One run of the program, and everything that is started for it. */
interface Run extends AutoCloseable {
  /** Checks that the program can be debugged, and starts nothing. */
  static Run prepare(Settings settings) {
    SessionFolder folder = new SessionFolder();
    try {
      Debugger debugger = settings.personality().prepare(settings.launch(), folder);
      return debugger instanceof RecordingDebugger recording
          ? new RecordedRun(settings, folder, recording)
          : new TracedRun(settings, folder, (TracingDebugger) debugger);
    } catch (RuntimeException refused) {
      folder.close();
      throw refused;
    }
  }

  Debugger debugger();

  /** Runs the program to its first stop, or takes up a saved run. Returns nothing if it ends. */
  Optional<Timeline> start(FrontEnd frontEnd, Host host, Consumer<String> notices);

  void save(Path into, Timeline timeline, Places places);

  Optional<String> doubtAbout(Execution shown);

  CompletableFuture<Integer> exit();

  void drainOutput();

  Waiting waiting();

  /** Ends every process of the run. Any thread may call this. */
  @Override
  void close();
}
