package org.urdb.adapter.session;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import org.urdb.adapter.recording.Index;
import org.urdb.adapter.recording.RecordedSources;
import org.urdb.agent.Debugger;
import org.urdb.agent.PromptDebugger;
import org.urdb.agent.RecordingDebugger;
import org.urdb.agent.SessionFolder;
import org.urdb.agent.TracingDebugger;
import org.urdb.agent.Waiting;
import org.urdb.agent.following.FollowingEngine;
import org.urdb.core.Execution;
import org.urdb.core.Host;
import org.urdb.core.Landing;
import org.urdb.core.ProcessHost;
import org.urdb.core.Processes;
import org.urdb.core.Timeline;

/** One run of the program, and everything that is started for it. */
interface Run extends AutoCloseable {
  /**
   * Who hears of a run's processes.
   *
   * @param notices takes what is to be said at the next stop
   */
  record Audience(
      FrontEnd frontEnd,
      Processes processes,
      Function<Subject, ProcessHost> hosts,
      Consumer<String> notices) {
    /**
     * Any thread may call this. The timeline is empty if the process ends before its first stop.
     */
    void add(Subject subject, Function<Host, Optional<Timeline>> timeline) {
      processes.add(hosts.apply(subject), timeline);
    }
  }

  /** Checks that the program can be debugged, and starts nothing. */
  static Run prepare(Settings settings) {
    SessionFolder folder = new SessionFolder();
    try {
      if (settings.recording().isPresent()) {
        return new ReplayRun(settings, folder);
      }
      boolean follows = settings.engine() instanceof FollowingEngine;
      Optional<Debugger> debugger =
          settings
              .personality()
              .filter(
                  each ->
                      !follows
                          || settings.preferred().isPresent()
                          || !each.isWrapper(settings.launch(), folder))
              .map(each -> each.prepare(settings.launch(), folder));
      if (debugger.orElse(null) instanceof RecordingDebugger recording) {
        return new TapeRun(settings, folder, recording);
      }
      if (debugger.orElse(null) instanceof PromptDebugger prompted) {
        return new PromptRun(settings, folder, prompted);
      }
      Optional<TracingDebugger> tracing = debugger.map(TracingDebugger.class::cast);
      return follows
          ? new FollowingRun(settings, folder, tracing)
          : new SavableRun(settings, folder, tracing.orElseThrow());
    } catch (RuntimeException refused) {
      folder.close();
      throw refused;
    }
  }

  Settings settings();

  /**
   * Those that are known before it starts: none for a command that only leads to the user's code.
   */
  List<Debugger> debuggers();

  default RecordedSources sources() {
    return RecordedSources.NONE;
  }

  /** Where the relative names of its sources start from. */
  default Path workingFolder() {
    return settings().launch().cwd();
  }

  default List<Index.Breakpoint> savedBreakpoints() {
    return List.of();
  }

  /** Called before {@link #start}. It may choose another debugger. */
  default void expectBreakpointsIn(List<Path> files) {}

  /** Starts the program, or takes up a saved run. Its processes may be added then or later. */
  void start(Audience audience);

  /** The first move, after {@link #start}. */
  default Landing begin(Processes processes, Places places) {
    return processes.start(settings().stopOnEntry() && !settings().noDebug());
  }

  /** What to tell the user once the program has ended. */
  default Optional<String> whyNoStops() {
    return Optional.empty();
  }

  /** Returns what the user is to know of what was saved. */
  String save(Path into, Processes processes, Places places, Breakpoints breakpoints);

  /** Why what that execution shows may not be what happened. */
  default Optional<String> doubtAbout(Execution shown) {
    return Optional.empty();
  }

  /** Of the process that was launched. */
  CompletableFuture<Integer> exit();

  /** If not, it has no exit status to give, and the user stays at its last stop. */
  default boolean showsExit() {
    return true;
  }

  /** What to say at the last stop of all, if not what that process was doing. */
  default Optional<String> endInWords() {
    return Optional.empty();
  }

  /** Whether any process has outlived that one, and may yet come to the user's code. */
  default boolean hasStragglers() {
    return false;
  }

  /** What sends the program SIGTERM, if it can be asked to end. */
  default Optional<Runnable> askingToEnd() {
    return Optional.empty();
  }

  /** Any thread may call this. */
  void drainOutput();

  Waiting waiting();

  /** Ends every process of the run. Any thread may call this. */
  @Override
  void close();
}
