package org.urdb.adapter.session;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.urdb.adapter.recording.RecordedSources;
import org.urdb.agent.Threads;
import org.urdb.agent.Waiting;
import org.urdb.core.DebugException;
import org.urdb.core.Divergence;
import org.urdb.core.Filter;
import org.urdb.core.Halt;
import org.urdb.core.Landing;
import org.urdb.core.ProcessLost;
import org.urdb.core.Processes;

/**
 * One user debugging one program, from an editor or the terminal. One thread owns it; another may
 * only call {@link #abort} and {@link #hasProgram}.
 */
public final class DebugSession {
  private static final Duration LONGEST_ENDING = Duration.ofSeconds(30);

  /** A killed process stops answering a little before we hear that it has ended. */
  private static final Duration WAIT_FOR_EXIT = Duration.ofSeconds(1);

  private static final String NO_STOP_YET =
      "None of your code has been reached yet, so the command goes on running. Continue to wait for it.";

  private final FrontEnd frontEnd;
  private final Breakpoints breakpoints = new Breakpoints();
  private final EditedSources editedSources = new EditedSources();

  /** What the engine has had to say during this move, each once. */
  private final Set<String> notices = Collections.synchronizedSet(new LinkedHashSet<>());

  private Settings settings;
  private volatile Run run;
  private volatile Processes processes;
  private SessionProgram sessionProgram;
  private Places places;
  private Inspectors inspectors;
  private Answers answers;
  private boolean inDoubt;

  public DebugSession(FrontEnd frontEnd) {
    this.frontEnd = frontEnd;
  }

  /** Checks that the program can be debugged. The trip starts it, in place of any earlier run. */
  public Trip launch(Settings wanted) {
    Run prepared = Run.prepare(wanted);
    end();
    settings = wanted;
    run = prepared;
    breakpoints.use(prepared.debuggers(), prepared.sources(), frontEnd::breakpointChanged);
    breakpoints.recall(prepared.savedBreakpoints(), frontEnd::breakpointAdded);
    return this::start;
  }

  public Trip restart() {
    if (settings == null) {
      throw new DebugException("No program has been launched.");
    }
    return launch(settings.afresh());
  }

  private Outcome start() {
    settings
        .engineOptions()
        .chaosSeed()
        .ifPresent(seed -> frontEnd.say("The schedule is chaos, with seed " + seed + "."));
    ThreadIds ids = new ThreadIds();
    sessionProgram = new SessionProgram(run, settings, frontEnd, breakpoints, ids::add);
    Processes started = new Processes(sessionProgram);
    try {
      run.expectBreakpointsIn(breakpoints.files());
      run.start(new Run.Audience(frontEnd, started, sessionProgram::hostFor, notices::add));
    } catch (DebugException failure) {
      end();
      throw failure;
    }
    var unused = run.exit().whenComplete((status, lost) -> started.wake());
    processes = started;
    inspectors = new Inspectors(started, ids, frontEnd);
    places = new Places(started, inspectors);
    answers = new Answers(started, inspectors, breakpoints, places.rows);
    return make(() -> run.begin(started, places));
  }

  /** In the thread that has stopped. */
  public Trip move(Move move) {
    return move(move, Filter.ANY_THREAD);
  }

  public Trip move(Move move, long named) {
    if (move == Move.CONTINUE && hasProgram()) {
      return () -> make(processes::resume);
    }
    ThreadIds.Local wanted = inspectors().find(move.isOverAllThreads() ? Filter.ANY_THREAD : named);
    long thread = processes.look(wanted.process()).threadToStep(wanted.id());
    return () -> {
      Processes.Spot origin = processes.here();
      Outcome outcome = make(() -> move.make(processes, wanted.process(), thread));
      if (outcome instanceof Outcome.Stopped stop
          && stop.landing().reason() == Landing.Reason.ENTRY
          && processes.here().equals(origin)) {
        frontEnd.stayedAtFirstStop();
      }
      return outcome;
    };
  }

  /**
   * The trip sends the program SIGTERM at the present, and lets it run. There is none if the
   * program cannot be asked to end, and must be killed.
   */
  public Optional<Trip> terminate() {
    return hasProgram()
        ? run.askingToEnd().map(ask -> () -> make(() -> runToEnd(ask)))
        : Optional.empty();
  }

  private Landing runToEnd(Runnable askToEnd) {
    sessionProgram.setTerminating(true);
    try {
      if (hasStop()) {
        processes.restore(processes.present());
      }
      // A program that is ending already keeps its own exit status.
      if (!processes.isMainEnding()) {
        askToEnd.run();
      }
      return processes.resume();
    } finally {
      sessionProgram.setTerminating(false);
    }
  }

  public Places.Place checkpoint(String name) {
    return places().mark(name, inspectors().current().innermostFrame());
  }

  /** Returns what to tell the user. A relative path starts from the program's working folder. */
  public String save(String name) {
    requireStopped();
    Path path = settings.launch().cwd().resolve(name).normalize();
    return "Saved in " + path + ". " + run.save(path, processes, places, breakpoints);
  }

  /** The moves that take more than a thread. */
  public Searches searches() {
    requireStopped();
    return new Searches(processes, inspectors, places, breakpoints, this::make);
  }

  public Answers answers() {
    requireStopped();
    return answers;
  }

  /** The values that calls returned during the step that has led here. */
  public Returns returns() {
    requireStopped();
    return sessionProgram.returns;
  }

  /** The program's working folder, once it has been launched. */
  public Path workingFolder() {
    if (run != null) {
      return run.workingFolder();
    }
    return settings == null ? Path.of("").toAbsolutePath() : settings.launch().cwd();
  }

  public RecordedSources sources() {
    return run == null ? RecordedSources.NONE : run.sources();
  }

  public Breakpoints breakpoints() {
    return breakpoints;
  }

  public Places places() {
    requireStopped();
    return places;
  }

  public Inspectors inspectors() {
    requireStopped();
    return inspectors;
  }

  public boolean hasProgram() {
    return processes != null;
  }

  /** False until the user's code has been reached. */
  public boolean hasStop() {
    return hasProgram() && processes.current().isPresent();
  }

  public boolean isInPast() {
    return hasProgram() && processes.isInPast();
  }

  public Waiting waiting() {
    return run == null ? Waiting.NOT_FOR_INPUT : run.waiting();
  }

  private Outcome make(Supplier<Landing> move) {
    inspectors.closeAll();
    sessionProgram.returns.clear();
    Landing landing = new Landing(Landing.Reason.PAUSE, List.of());
    String trouble = "";
    try {
      landing = move.get();
    } catch (Divergence divergence) {
      trouble = StopInWords.explain(divergence, processes.all());
    } catch (DebugException failure) {
      trouble = failure.getMessage();
    }
    if (landing.reason() != Landing.Reason.STEP) {
      sessionProgram.returns.clear();
    }
    if (landing.reason() == Landing.Reason.ENDED) {
      if (run.showsExit()) {
        return ended();
      }
      landing = new Landing(Landing.Reason.EXIT, List.of());
    }
    if (run.exit().isDone() && !processes.outlivesProgram()) {
      frontEnd.say(trouble.isEmpty() ? new ProcessLost().getMessage() : trouble);
      return ended();
    }
    run.drainOutput();
    if (!hasStop()) {
      frontEnd.say(trouble.isEmpty() ? NO_STOP_YET : trouble);
      return new Outcome.Stopped(landing, Halt.MAIN_THREAD, NO_STOP_YET, false);
    }
    return stopped(landing, trouble);
  }

  private Outcome stopped(Landing landing, String troubleSoFar) {
    String trouble = troubleSoFar;
    Inspector inspector = inspectors.current();
    breakpoints.noteStop(landing.breakpoints());
    breakpoints.retry(frontEnd::breakpointChanged);
    try {
      places.visit(inspector.innermostFrame());
      noteDoubt();
      notices.addAll(
          editedSources.warningsAt(
              inspector.frames(inspector.thread()),
              SessionHost.subjectOf(processes.here().process())));
    } catch (DebugException unreadable) {
      boolean isLost = unreadable instanceof ProcessLost;
      if (isLost
          && !processes.outlivesProgram()
          && Threads.await(run.exit(), WAIT_FOR_EXIT).isPresent()) {
        frontEnd.say(unreadable.getMessage());
        return ended();
      }
      if (!isLost && landing.isFailure() && inspector.hasCrashed()) {
        notices.add(StopInWords.CRASH_HIDES_FRAMES);
      } else {
        trouble = unreadable.getMessage();
      }
    }
    sayNotices();
    if (!trouble.isEmpty()) {
      frontEnd.warn(trouble);
    }
    return new Outcome.Stopped(
        landing,
        inspector.thread(),
        trouble.isEmpty() ? inWords(landing, inspector) : trouble,
        breakpoints.areOnFunctions(landing.breakpoints()));
  }

  private String inWords(Landing landing, Inspector inspector) {
    boolean isOver = run.exit().isDone() && !processes.isInPast();
    return run.endInWords()
        .filter(any -> isOver && landing.reason() == Landing.Reason.EXIT)
        .orElseGet(
            () -> StopInWords.describe(landing, processes.here().process(), inspector, isOver));
  }

  private void sayNotices() {
    List.copyOf(notices).forEach(frontEnd::say);
    notices.clear();
  }

  /**
   * Warns that the past shown may be inexact. It does so on coming from an exact stop, and not
   * again at each step from there.
   */
  private void noteDoubt() {
    Optional<String> doubt = run.doubtAbout(processes.here().process().timeline().execution());
    doubt.filter(any -> !inDoubt).ifPresent(notices::add);
    inDoubt = doubt.isPresent();
  }

  private Outcome ended() {
    int status;
    try {
      run.drainOutput();
      status = Threads.await(run.exit(), LONGEST_ENDING).orElseThrow(ProcessLost::new);
      run.whyNoStops().ifPresent(notices::add);
    } finally {
      end();
    }
    sayNotices();
    return new Outcome.Ended(status);
  }

  private void requireStopped() {
    if (hasProgram() && !hasStop()) {
      throw new DebugException(NO_STOP_YET);
    }
    if (!hasProgram()) {
      throw new DebugException(
          run == null && settings != null
              ? "The program has ended."
              : "The program has not started yet.");
    }
  }

  /** Ends the program, if there is one. */
  public void end() {
    abort();
    if (processes != null) {
      sessionProgram.returns.clear();
      processes.close();
    }
    processes = null;
    run = null;
  }

  /** Kills all processes, so that whatever the owning thread waits for fails at once. */
  public void abort() {
    Run current = run;
    if (current != null) {
      current.close();
    }
  }
}
