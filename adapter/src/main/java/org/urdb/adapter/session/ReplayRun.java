package org.urdb.adapter.session;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.urdb.adapter.recording.Index;
import org.urdb.adapter.recording.RecordedSources;
import org.urdb.adapter.recording.Recording;
import org.urdb.agent.CapturedTerminal;
import org.urdb.agent.Debugger;
import org.urdb.agent.Keeper;
import org.urdb.agent.Personality;
import org.urdb.agent.SessionFolder;
import org.urdb.agent.Threads;
import org.urdb.agent.TracingDebugger;
import org.urdb.agent.Waiting;
import org.urdb.agent.recording.Mirror;
import org.urdb.agent.recording.Reopening;
import org.urdb.core.Checkpoint;
import org.urdb.core.CheckpointBudget;
import org.urdb.core.DebugException;
import org.urdb.core.Execution;
import org.urdb.core.Landing;
import org.urdb.core.Limits;
import org.urdb.core.Processes;
import org.urdb.core.Snapshot;
import org.urdb.core.Timeline;
import org.urdb.live.PastReader;

/** A run that has come from a recording. All its processes have ended. */
final class ReplayRun implements Run {
  private record Replayed(Subject subject, PastReader.Opened past) {}

  private final Settings settings;
  private final SessionFolder folder;
  private final Recording recording;
  private final List<Debugger> toClose = new CopyOnWriteArrayList<>();
  private final List<Replayed> replayed = new ArrayList<>();
  private RecordedSources sources;
  private volatile Keeper keeper;

  /** It loads the checkpoint that it opens at, so that the launch itself tells what is wrong. */
  ReplayRun(Settings settings, SessionFolder folder) {
    this.settings = settings;
    this.folder = folder;
    recording = new Recording(settings.recording().orElseThrow());
    try {
      keeper = new Keeper(folder, new CapturedTerminal(any -> {}, false));
      keeper.open();
      openProcesses(recording.unpackFiles(folder));
      loadBeforeOpening(0);
    } catch (RuntimeException refused) {
      close();
      throw refused;
    }
  }

  private void openProcesses(Mirror mirror) {
    Index index = recording.index;
    List<TracingDebugger> debuggers = new ArrayList<>();
    Set<Path> allSources = new HashSet<>();
    for (Index.Debugger each : index.debuggers()) {
      Set<Path> own =
          each.sources().stream().map(Path::of).map(mirror::here).collect(Collectors.toSet());
      allSources.addAll(own);
      debuggers.add(unlessDamaged(() -> reopen(each, debuggers.size(), mirror, own)));
    }
    sources =
        new RecordedSources(
            mirror, allSources, Path.of(index.story().cwd()), settings.launch().cwd());
    PastReader pasts = new PastReader(recording.pack, folder, keeper, mirror);
    for (Index.Followed each : index.processes()) {
      TracingDebugger debugger =
          unlessDamaged(() -> debuggers.get(each.debugger()).forRecordedProcess(each.memory()));
      replayed.add(
          new Replayed(
              Subject.of(each.identity(), debugger), pasts.open(each.past(), debugger.tracer())));
    }
  }

  /** A personality reads its memory as it has written it, and expects no nonsense there. */
  private TracingDebugger unlessDamaged(Supplier<TracingDebugger> recalling) {
    try {
      return recalling.get();
    } catch (DebugException refused) {
      throw refused;
    } catch (RuntimeException garbled) {
      throw recording.pack.damaged("what its debugger needs makes no sense");
    }
  }

  private TracingDebugger reopen(Index.Debugger stored, int number, Mirror mirror, Set<Path> own) {
    Personality personality =
        Settings.personalities().stream()
            .filter(each -> each.name().equals(stored.personality()))
            .findFirst()
            .orElseThrow(
                () ->
                    new DebugException(
                        "The recording needs the debugger '%s', which this URDB does not have."
                            .formatted(stored.personality())));
    TracingDebugger debugger =
        personality.reopen(
            new Reopening(
                new String(recording.pack.read(stored.memory()), UTF_8),
                mirror,
                own,
                settings.launch(),
                folder.part(Integer.toString(number)),
                () -> copyAtFirstStopOf(number)));
    toClose.add(debugger);
    return debugger;
  }

  private Execution copyAtFirstStopOf(int debugger) {
    int process =
        recording.index.processes().stream()
            .map(Index.Followed::debugger)
            .toList()
            .indexOf(debugger);
    return replayed.get(process).past().archive().checkpoints().get(0).checkpoint().restore();
  }

  /** Loads the checkpoint that the opening is replayed from, or one that many before it. */
  private void loadBeforeOpening(int skipped) {
    Index.Spot opening = recording.index.opening();
    List<Snapshot.Kept<Checkpoint>> earlier =
        replayed.get(opening.process()).past().archive().checkpointsUpTo(opening.moment());
    recording.pack.require(!earlier.isEmpty(), "it opens before its start");
    earlier.get(Math.max(0, earlier.size() - 1 - skipped)).checkpoint().restore().close();
  }

  @Override
  public Settings settings() {
    return settings;
  }

  @Override
  public List<Debugger> debuggers() {
    return replayed.stream().map(each -> each.subject().debugger()).toList();
  }

  @Override
  public RecordedSources sources() {
    return sources;
  }

  @Override
  public Path workingFolder() {
    return sources.mirror.here(Path.of(recording.index.story().cwd()));
  }

  @Override
  public List<Index.Breakpoint> savedBreakpoints() {
    return recording.index.session().breakpoints();
  }

  @Override
  public void start(Audience audience) {
    audience.frontEnd().say(Recording.WARNING);
    recording.index.story().notes().forEach(audience.frontEnd()::say);
    Limits limits = settings.limits();
    int stored =
        replayed.stream().mapToInt(each -> each.past().archive().checkpoints().size()).sum();
    // Those in the file are no processes, so they come on top of what the limit allows.
    CheckpointBudget budget =
        new CheckpointBudget(
            new Limits(limits.memoryBytes(), limits.checkpoints() + stored, limits.slice()));
    for (Replayed each : replayed) {
      audience.add(
          each.subject(),
          host ->
              Optional.of(new Timeline(each.past().archive(), each.past().engine(), budget, host)));
    }
  }

  @Override
  public Landing begin(Processes processes, Places places) {
    Index.Spot opening = recording.index.opening();
    Landing landing = processes.openAt(opening.process(), opening.moment());
    places.recall(recording.index.session(), sources.mirror);
    Threads.start("first step back", this::prepareFirstStepBack);
    return landing;
  }

  private void prepareFirstStepBack() {
    try {
      loadBeforeOpening(1);
    } catch (DebugException failure) {
      // The move that needs it will say so.
    }
  }

  @Override
  public String save(Path into, Processes processes, Places places, Breakpoints breakpoints) {
    recording.saveWith(
        places.inSession(processes.all(), breakpoints.saved(), sources.mirror), into, folder);
    return Recording.WARNING;
  }

  @Override
  public CompletableFuture<Integer> exit() {
    return CompletableFuture.completedFuture(recording.index.story().exitStatus());
  }

  @Override
  public boolean showsExit() {
    return recording.index.story().exitStatus() != Index.Story.UNFINISHED;
  }

  @Override
  public Optional<String> endInWords() {
    return Optional.of(
        "The recording ends here. " + recording.index.story().ending() + " You can still go back.");
  }

  /** A replay prints nothing. */
  @Override
  public void drainOutput() {}

  @Override
  public Waiting waiting() {
    return Waiting.NOT_FOR_INPUT;
  }

  @Override
  public void close() {
    toClose.forEach(Debugger::close);
    if (keeper != null) {
      keeper.close();
    }
    recording.close();
    folder.close();
  }
}
