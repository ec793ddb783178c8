package org.urdb.adapter.session;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import org.urdb.adapter.recording.Pages;
import org.urdb.agent.Threads;
import org.urdb.agent.View;
import org.urdb.core.DebugException;
import org.urdb.core.FollowedProcess;
import org.urdb.core.Halt;
import org.urdb.core.Landing;
import org.urdb.core.ProcessLost;
import org.urdb.core.Processes;

/** One run under {@code urdb record}. For use by one thread. */
public final class RecordedAttempt implements AutoCloseable {
  private static final Duration WAIT_FOR_EXIT = Duration.ofSeconds(30);

  /** Whoever oversees the run. Its {@link #interrupted} says when the run is to be cut short. */
  public interface Monitor extends Unattended {
    /** The program has crashed, has met an uncaught error, or is deadlocked. */
    void hasFailed(boolean isDeadlock);
  }

  private final FollowingRun run;
  private final Monitor monitor;
  private final SessionProgram sessionProgram;
  private final Processes processes;
  private boolean writesAhead;
  private CompletableFuture<Optional<Pages>> begun =
      CompletableFuture.completedFuture(Optional.empty());

  /**
   * Checks that the program can be recorded, and starts nothing. If the run is {@code
   * sureToBeKept}, the recording is begun while it runs.
   */
  public RecordedAttempt(Settings settings, Monitor monitor, boolean sureToBeKept) {
    writesAhead = sureToBeKept;
    Run prepared = Run.prepare(settings);
    if (!(prepared instanceof FollowingRun following)) {
      prepared.close();
      throw new DebugException("This debugger cannot make recordings.");
    }
    run = following;
    this.monitor = monitor;
    Breakpoints none = new Breakpoints();
    none.setStopsAt(ErrorFilter.TESTS, false);
    sessionProgram = new SessionProgram(run, settings, monitor, none, this::welcome);
    processes = new Processes(sessionProgram);
  }

  private void welcome(FollowedProcess process) {
    if (writesAhead) {
      writesAhead = false;
      begun = Pages.ahead(RecordingMaker.asRecorded(process), run.folder());
    }
  }

  /** Returns the exit status, or nothing if the run was cut short. */
  public OptionalInt run() {
    run.start(new Run.Audience(monitor, processes, sessionProgram::hostFor, monitor::say));
    var unused = run.exit().whenComplete((status, lost) -> processes.wake());
    while (!runsToEnd()) {
      if (monitor.interrupted()) {
        return OptionalInt.empty();
      }
    }
    return OptionalInt.of(Threads.await(run.exit(), WAIT_FOR_EXIT).orElseThrow(ProcessLost::new));
  }

  private boolean runsToEnd() {
    try {
      Landing landing = processes.resume();
      if (landing.reason() == Landing.Reason.FATAL) {
        noteFailure(processes.here().process().timeline().lastHalt());
      }
      return landing.reason() == Landing.Reason.ENDED;
    } catch (DebugException failure) {
      // Whatever has gone wrong for us, the program is to run on.
      FollowedProcess troubled =
          processes.current().filter(each -> !each.hasEnded()).orElseThrow(() -> failure);
      monitor.warn(
          failure.getMessage() + " The past of " + troubled.host().label() + " ends there.");
      troubled.letGo();
      return false;
    }
  }

  private void noteFailure(Halt halt) {
    Optional<View.Failure> limit = Trouble.limitAt(halt);
    limit.ifPresentOrElse(
        met -> monitor.warn(met.name() + ": " + met.description()),
        () -> monitor.hasFailed(halt.cause() == Halt.Cause.TROUBLE));
  }

  /** Sends the running program a signal. */
  public void signal(int signal) {
    run.signal(signal);
  }

  /** The signal that killed the program, or zero. */
  public int fatalSignal() {
    return run.fatalSignal();
  }

  /** Returns what is missing from the past. Throws a {@link DebugException} if there is no file. */
  public List<String> write(Path file, int exitStatus, String ending, List<String> notes) {
    if (processes.all().isEmpty()) {
      throw new DebugException(
          run.whyNoStops()
              .filter(any -> run.exit().isDone())
              .orElse("None of your code was reached."));
    }
    for (FollowedProcess each : processes.all()) {
      // One that was killed gets the last part of its past.
      each.noticeEnd();
    }
    return new RecordingMaker(processes, run.settings(), run.folder())
        .record(file, exitStatus, ending, notes, begun.join());
  }

  /** For a run that has ended by itself. */
  public void spareOrphans() {
    run.spareOrphans(processes);
  }

  @Override
  public void close() {
    run.close();
    processes.close();
  }
}
