package org.urdb.adapter.session;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.urdb.agent.Debugger;
import org.urdb.agent.Keeper;
import org.urdb.agent.Launch;
import org.urdb.agent.SessionFolder;
import org.urdb.agent.Start;
import org.urdb.agent.TracingDebugger;
import org.urdb.agent.Waiting;
import org.urdb.agent.following.Reception;
import org.urdb.core.FollowedProcess;
import org.urdb.core.ProcessLost;
import org.urdb.core.Processes;

/** A run that is followed through forks and execs, to each process that runs the user's code. */
final class FollowingRun implements Run {
  private static final int MOST_NAMED = 20;
  private static final Duration BETWEEN_LOOKS = Duration.ofMillis(100);

  private final Settings settings;
  private final SessionFolder folder;
  private Optional<TracingDebugger> launched;
  private final Debuggers debuggers;
  private final CompletableFuture<Long> mainPid = new CompletableFuture<>();
  private volatile Keeper keeper;
  private volatile Reception reception;
  private Adoptions adoptions;
  private Keeper.Child main;
  private long lookedAtDescendants = System.nanoTime();

  /** There is a debugger if the program is itself the user's code. */
  FollowingRun(Settings settings, SessionFolder folder, Optional<TracingDebugger> launched) {
    this.settings = settings;
    this.folder = folder;
    this.launched = launched;
    debuggers = new Debuggers(settings, folder);
    launched.ifPresent(debuggers::add);
  }

  @Override
  public void expectBreakpointsIn(List<Path> files) {
    settings
        .hostedPersonality(files)
        .map(each -> (TracingDebugger) each.prepare(settings.launch(), folder))
        .ifPresent(
            host -> {
              launched = Optional.of(host);
              debuggers.add(host);
            });
  }

  @Override
  public Settings settings() {
    return settings;
  }

  @Override
  public List<Debugger> debuggers() {
    return launched.stream().map(Debugger.class::cast).toList();
  }

  @Override
  public void start(Audience audience) {
    keeper = new Keeper(folder, audience.frontEnd().openTerminal(settings));
    keeper.open();
    adoptions = new Adoptions(settings, folder, debuggers, audience, mainPid);
    reception = new Reception(folder, keeper, adoptions);
    Launch launch = settings.launch();
    Path follower = folder.binary("liburdb-follow.so");
    Start program =
        launched
            .map(debugger -> new Start(launch.cwd(), debugger.command()))
            .orElseGet(() -> ProgramLookup.start(settings))
            .with(launch.env());
    launched.ifPresentOrElse(
        debugger -> adoptions.equipLaunch(program, debugger, typedWords()),
        () -> program.preloading(List.of(follower)));
    keeper.inputOf(launch).ifPresent(program::reading);
    main = keeper.start(program);
    mainPid.complete(main.pid());
  }

  private List<String> typedWords() {
    Launch launch = settings.launch();
    String name = launch.module().orElseGet(() -> launch.program().orElseThrow().toString());
    return Stream.concat(Stream.of(name), launch.args().stream()).toList();
  }

  @Override
  public Optional<String> whyNoStops() {
    if (launched.isPresent()
        || adoptions == null
        || adoptions.hasFollowedAny()
        || settings.noDebug()) {
      return Optional.empty();
    }
    List<String> names =
        Stream.concat(
                settings.launch().program().stream().map(file -> file.getFileName().toString()),
                debuggers.names().stream())
            .distinct()
            .toList();
    return Optional.of(
        "The program has ended without reaching your code. No code with symbols and source has run. What ran: "
            + names.stream().limit(MOST_NAMED).collect(Collectors.joining(", "))
            + (names.size() > MOST_NAMED ? " and " + (names.size() - MOST_NAMED) + " more." : ".")
            + (settings.followChildren() ? "" : " Children were not followed."));
  }

  @Override
  public String save(Path into, Processes processes, Places places, Breakpoints breakpoints) {
    return new RecordingMaker(processes, settings, folder).save(into, places, breakpoints);
  }

  /** For {@code urdb record}, as are the next three. */
  SessionFolder folder() {
    return folder;
  }

  void signal(int signal) {
    keeper.signal(main.pid(), signal);
  }

  /** The signal that killed the launched process, or zero. */
  int fatalSignal() {
    return keeper.fatalSignalOf(main);
  }

  /** Whatever the program has left running is to run on, undebugged, once this run is closed. */
  void spareOrphans(Processes processes) {
    if (keeper.hasOrphans() || processes.all().stream().anyMatch(each -> !each.hasEnded())) {
      keeper.spareOrphans();
      processes.all().forEach(FollowedProcess::letGo);
    }
  }

  @Override
  public CompletableFuture<Integer> exit() {
    return main == null ? CompletableFuture.failedFuture(new ProcessLost()) : main.exit();
  }

  @Override
  public boolean hasStragglers() {
    return settings.followChildren() && keeper.hasOrphans();
  }

  @Override
  public Optional<Runnable> askingToEnd() {
    return Optional.of(() -> keeper.terminate(main.pid()));
  }

  @Override
  public void drainOutput() {
    keeper.drainOutput();
  }

  @Override
  public Waiting waiting() {
    if (main == null) {
      return Waiting.NOT_FOR_INPUT;
    }
    if (System.nanoTime() - lookedAtDescendants > BETWEEN_LOOKS.toNanos()) {
      lookedAtDescendants = System.nanoTime();
      if (Waiting.isAnyDescendant(main.pid())) {
        return Waiting.FOR_INPUT;
      }
    }
    return Waiting.of(main.pid());
  }

  @Override
  public void close() {
    debuggers.close();
    if (keeper != null) {
      keeper.close();
    }
    if (reception != null) {
      reception.close();
    }
    folder.close();
  }
}
