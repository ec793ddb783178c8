package org.urdb.adapter.session;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.urdb.adapter.saving.CodeDigests;
import org.urdb.adapter.saving.SavedSession;
import org.urdb.agent.AgentExecution;
import org.urdb.agent.Computation;
import org.urdb.agent.Debugger;
import org.urdb.agent.Keeper;
import org.urdb.agent.Launch;
import org.urdb.agent.SavingEngine;
import org.urdb.agent.SessionFolder;
import org.urdb.agent.Start;
import org.urdb.agent.Storage;
import org.urdb.agent.TracingDebugger;
import org.urdb.agent.Waiting;
import org.urdb.core.Execution;
import org.urdb.core.Halt;
import org.urdb.core.Host;
import org.urdb.core.Landing;
import org.urdb.core.ProcessLost;
import org.urdb.core.Processes;
import org.urdb.core.Timeline;

/** A run under a {@link SavingEngine}, in which only the launched process is debugged. */
final class SavableRun implements Run {
  private final Settings settings;
  private final SessionFolder folder;
  private final TracingDebugger debugger;
  private volatile Keeper keeper;
  private volatile Computation computation;
  private final CodeDigests code;
  private AgentExecution real;

  SavableRun(Settings settings, SessionFolder folder, TracingDebugger debugger) {
    this.settings = settings;
    this.folder = folder;
    this.debugger = debugger;
    code = settings.saved().map(SavedSession::code).orElseGet(CodeDigests::new);
    settings.launch().program().ifPresent(code::note);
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
    audience.add(
        Subject.alone(debugger), host -> start(audience.frontEnd(), host, audience.notices()));
  }

  private Optional<Timeline> start(FrontEnd frontEnd, Host host, Consumer<String> notices) {
    keeper = new Keeper(folder, frontEnd.openTerminal(settings));
    keeper.open();
    Launch launch = settings.launch();
    computation =
        ((SavingEngine) settings.engine())
            .open(launch, settings.engineOptions(), folder, keeper, notices);
    if (settings.saved().isPresent()) {
      return Optional.of(resume(settings.saved().get(), host));
    }
    Start program = new Start(launch.cwd(), debugger.command()).with(launch.env());
    debugger.adjust(program);
    keeper.inputOf(launch).ifPresent(program::reading);
    try {
      real =
          computation.start(
              program,
              List.of(folder.binary("liburdb-agent.so"), debugger.library()),
              debugger.tracer());
      real.runToFirstStop(host::interrupted);
      if (real.halt().cause().isEvent()) {
        debugger.whyNoStops().ifPresent(notices);
      }
    } catch (ProcessLost ended) {
      return Optional.empty();
    }
    return real.halt().cause() == Halt.Cause.ENDED
        ? Optional.empty()
        : Optional.of(new Timeline(real, computation, settings.limits(), host));
  }

  @Override
  public Landing begin(Processes processes, Places places) {
    if (settings.saved().isEmpty()) {
      return Run.super.begin(processes, places);
    }
    SavedSession.Contents saved = settings.saved().get().contents();
    processes.takeUp();
    places.recall(saved.marks(), saved.visits());
    return new Landing(Landing.Reason.JUMP, List.of());
  }

  private Timeline resume(SavedSession saved, Host host) {
    SavedSession.Contents contents = saved.contents();
    folder.takeOverFrom(Path.of(contents.workingFolder()));
    debugger.recall(contents.debugger());
    Storage storage = computation.storage();
    real = storage.loadReal(contents.present(), saved.images(), debugger.tracer());
    return new Timeline(
        real,
        computation,
        settings.limits(),
        host,
        contents.timeline().map(each -> storage.load(each, saved.images(), debugger.tracer())));
  }

  @Override
  public String save(Path into, Processes processes, Places places, Breakpoints breakpoints) {
    Timeline timeline = processes.here().process().timeline();
    Storage storage = computation.storage();
    Stream.concat(settings.launch().program().stream(), debugger.code().stream())
        .forEach(code::note);
    places.visits().stream()
        .map(place -> place.frame().path())
        .filter(path -> !path.isEmpty())
        .map(Path::of)
        .forEach(code::note);
    SavedSession.save(
        into,
        code,
        images ->
            new SavedSession.Contents(
                settings.keys(),
                folder.knownPath().toString(),
                debugger.memory(),
                storage.storeReal(real, images),
                timeline.snapshot().map(each -> storage.store(each, images)),
                places.marks(),
                places.visits()));
    return SavedSession.WARNING;
  }

  @Override
  public Optional<String> doubtAbout(Execution shown) {
    return computation.doubtAbout(shown);
  }

  @Override
  public CompletableFuture<Integer> exit() {
    return computation.exit();
  }

  @Override
  public Optional<Runnable> askingToEnd() {
    return Optional.of(
        () -> {
          // Any question wakes a process that its engine keeps in an image.
          real.calls();
          ProcessHandle.of(AgentExecution.processOf(real).pid()).ifPresent(ProcessHandle::destroy);
        });
  }

  @Override
  public void drainOutput() {
    keeper.drainOutput();
  }

  @Override
  public Waiting waiting() {
    return real == null ? Waiting.NOT_FOR_INPUT : Waiting.of(AgentExecution.processOf(real));
  }

  @Override
  public void close() {
    debugger.close();
    if (computation != null) {
      computation.close();
    }
    if (keeper != null) {
      keeper.close();
    }
    folder.close();
  }
}
