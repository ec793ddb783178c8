package org.urdb.adapter.session;

import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.urdb.adapter.saving.SavedSession;
import org.urdb.agent.Threads;
import org.urdb.agent.View;
import org.urdb.agent.Waiting;
import org.urdb.core.Change;
import org.urdb.core.DebugException;
import org.urdb.core.Divergence;
import org.urdb.core.Filter;
import org.urdb.core.Landing;
import org.urdb.core.Moment;
import org.urdb.core.ProcessLost;
import org.urdb.core.Stops;
import org.urdb.core.Timeline;
import org.urdb.core.Watch;
import org.urdb.core.WatchMode;

/**
 * One user debugging one program, from an editor or the terminal. One thread owns it; another may
 * only call {@link #abort} and {@link #hasProgram}.
 */
public final class DebugSession {
  /** A finished search. Its trip only reports where the search has landed. */
  public record Found(Change change, String words, Trip trip) {}

  private static final Duration LONGEST_ENDING = Duration.ofSeconds(30);

  /** A killed process stops answering a little before we hear that it has ended. */
  private static final Duration NEWS_OF_END = Duration.ofSeconds(1);

  private final FrontEnd frontEnd;
  private final Breakpoints breakpoints = new Breakpoints();

  /** What the engine has had to say during this move, each once. */
  private final Set<String> news = new LinkedHashSet<>();

  private Settings settings;
  private volatile Run run;
  private volatile Timeline timeline;
  private Places places;
  private Inspector inspector;
  private boolean inDoubt;
  private boolean terminating;

  public DebugSession(FrontEnd frontEnd) {
    this.frontEnd = frontEnd;
  }

  /** Checks that the program can be debugged. The trip starts it, in place of any earlier run. */
  public Trip launch(Settings wanted) {
    Run prepared = Run.prepare(wanted);
    end();
    settings = wanted;
    run = prepared;
    breakpoints.use(prepared.debugger(), frontEnd::breakpointChanged);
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
    try {
      timeline =
          run.start(frontEnd, new SessionHost(run, frontEnd, this::stops), news::add).orElse(null);
    } catch (DebugException failure) {
      end();
      throw failure;
    }
    if (timeline == null) {
      return ended();
    }
    places = new Places(timeline);
    breakpoints.retry(frontEnd::breakpointChanged);
    if (settings.saved().isPresent()) {
      SavedSession.Contents saved = settings.saved().get().contents();
      places.recall(saved.marks(), saved.visits());
      return make(() -> new Landing(Landing.Reason.JUMP, List.of()));
    }
    return make(() -> timeline.start(stops(), settings.stopOnEntry() && !settings.noDebug()));
  }

  /** In the thread that has stopped. */
  public Trip move(Move move) {
    return move(move, Filter.ANY_THREAD);
  }

  public Trip move(Move move, long named) {
    requireStopped();
    long thread = move.isOverAllThreads() ? named : timeline.threadToStep(named);
    return () -> make(() -> move.make(timeline, thread, stops()));
  }

  /**
   * The trip sends the program SIGTERM at the present, and lets it run. There is none if the
   * program cannot be asked to end, and must be killed.
   */
  public Optional<Trip> terminate() {
    if (!(run instanceof TracedRun traced) || timeline == null) {
      return Optional.empty();
    }
    return Optional.of(
        () ->
            make(
                () -> {
                  terminating = true;
                  try {
                    timeline.restore(timeline.present());
                    traced.askToEnd();
                    return timeline.resume(stops());
                  } finally {
                    terminating = false;
                  }
                }));
  }

  public Trip undo(int moves) {
    requireStopped();
    timeline.checkUndo(moves);
    return () -> make(() -> timeline.undo(moves));
  }

  public Trip restore(String name) {
    Moment moment = places().find(name);
    return () -> make(() -> timeline.restore(moment));
  }

  public Places.Place checkpoint(String name) {
    return places().mark(name, inspector().innermostFrame());
  }

  /** Returns what to tell the user. A relative path starts from the program's working folder. */
  public String save(String folder) {
    Places saved = places();
    Path path = settings.launch().cwd().resolve(folder).normalize();
    run.save(path, timeline, saved);
    return "Saved in " + path + ". " + SavedSession.WARNING;
  }

  public Found reverseWatch(String expression, String frame, WatchMode mode) {
    Watch watch = inspector().view().watch(expression, frame);
    closeInspector();
    Change change;
    String words;
    try {
      change = timeline.reverseWatch(watch, mode);
      words = ChangeInWords.describe(expression, change, timeline);
    } catch (Divergence divergence) {
      throw new DebugException(explain(divergence), divergence);
    }
    Landing landing =
        new Landing(
            change.moment().isPresent() ? Landing.Reason.WATCH : Landing.Reason.JUMP, List.of());
    return new Found(change, words, () -> make(() -> landing));
  }

  public Breakpoints breakpoints() {
    return breakpoints;
  }

  public Places places() {
    requireStopped();
    return places;
  }

  public Inspector inspector() {
    requireStopped();
    if (inspector == null) {
      inspector = new Inspector(timeline, run.debugger(), frontEnd);
    }
    return inspector;
  }

  public boolean hasProgram() {
    return timeline != null;
  }

  public boolean isInPast() {
    return hasProgram() && timeline.moment().isBefore(timeline.present());
  }

  public Waiting waiting() {
    return run == null ? Waiting.NOT_FOR_INPUT : run.waiting();
  }

  private Stops stops() {
    Stops wanted = breakpoints.stops(settings);
    return terminating
        ? new Stops(wanted.breakpoints(), wanted.watches(), false, false, false)
        : wanted;
  }

  private Outcome make(Supplier<Landing> move) {
    closeInspector();
    Landing landing = new Landing(Landing.Reason.PAUSE, List.of());
    String trouble = "";
    try {
      landing = move.get();
    } catch (Divergence divergence) {
      trouble = explain(divergence);
    } catch (DebugException failure) {
      trouble = failure.getMessage();
    }
    if (landing.reason() == Landing.Reason.ENDED) {
      return ended();
    }
    if (run.exit().isDone()) {
      frontEnd.say(trouble.isEmpty() ? new ProcessLost().getMessage() : trouble);
      return ended();
    }
    run.drainOutput();
    breakpoints.retry(frontEnd::breakpointChanged);
    try {
      places.visit(inspector().innermostFrame());
      noteDoubt();
    } catch (DebugException unreadable) {
      trouble = unreadable.getMessage();
      if (unreadable instanceof ProcessLost && Threads.await(run.exit(), NEWS_OF_END).isPresent()) {
        frontEnd.say(trouble);
        return ended();
      }
    }
    sayNews();
    if (!trouble.isEmpty()) {
      frontEnd.say(trouble);
    }
    return new Outcome.Stopped(
        landing,
        timeline.halt().thread(),
        trouble.isEmpty() ? textOf(landing) : trouble,
        breakpoints.areOnFunctions(landing.breakpoints()));
  }

  private void sayNews() {
    news.forEach(frontEnd::say);
    news.clear();
  }

  /** It is said on coming from an exact stop, and not again at each step from there. */
  private void noteDoubt() {
    Optional<String> doubt = run.doubtAbout(timeline.execution());
    doubt.filter(any -> !inDoubt).ifPresent(news::add);
    inDoubt = doubt.isPresent();
  }

  private String textOf(Landing landing) {
    return switch (landing.reason()) {
      case FATAL, RAISED ->
          inspector()
              .failure()
              .map(
                  failure ->
                      (failure.name() + ": " + failure.description()).replaceFirst(": $", ""))
              .orElse("");
      case EXIT ->
          switch (timeline.halt().detail()) {
            case "" -> "The program is ending. You can still go back.";
            case "namespace" ->
                "The program is asking for another PID namespace, where no checkpoint can be made. It will run on undebugged. You can still go back.";
            default ->
                "The program is replacing itself with another, which will run undebugged. You can still go back.";
          };
      default -> "";
    };
  }

  private String explain(Divergence divergence) {
    String where = "";
    try {
      View.Frame frame =
          timeline.peek(
              divergence.lastTrue(),
              execution -> {
                try (View view = run.debugger().view(execution)) {
                  return view.frames(execution.halt().thread()).get(0);
                }
              });
      where = " It begins after " + frame.name() + " at " + frame.path() + ":" + frame.line() + ".";
    } catch (DebugException unknown) {
      // The cause alone will have to do.
    }
    return divergence.getMessage()
        + where
        + " Staying here. Stops that you visited can still be restored from the timeline.";
  }

  private Outcome ended() {
    int status;
    try {
      run.drainOutput();
      status = Threads.await(run.exit(), LONGEST_ENDING).orElseThrow(ProcessLost::new);
    } finally {
      end();
    }
    sayNews();
    return new Outcome.Ended(status);
  }

  private void requireStopped() {
    if (timeline == null) {
      throw new DebugException(
          run == null && settings != null
              ? "The program has ended."
              : "The program has not started yet.");
    }
  }

  private void closeInspector() {
    if (inspector != null) {
      inspector.close();
      inspector = null;
    }
  }

  /** Ends the program, if there is one. */
  public void end() {
    abort();
    inspector = null;
    timeline = null;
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
