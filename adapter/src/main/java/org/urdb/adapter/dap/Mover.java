package org.urdb.adapter.dap;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.eclipse.lsp4j.debug.ContinuedEventArguments;
import org.eclipse.lsp4j.debug.ExitedEventArguments;
import org.eclipse.lsp4j.debug.OutputEventArguments;
import org.eclipse.lsp4j.debug.ProgressEndEventArguments;
import org.eclipse.lsp4j.debug.ProgressStartEventArguments;
import org.eclipse.lsp4j.debug.ProgressUpdateEventArguments;
import org.eclipse.lsp4j.debug.StoppedEventArguments;
import org.urdb.adapter.commands.TravelCommands;
import org.urdb.adapter.session.DebugSession;
import org.urdb.adapter.session.Outcome;
import org.urdb.adapter.session.Trip;
import org.urdb.core.Halt;
import org.urdb.core.Landing;

/** Makes moves, and tells the client that they begin, how they go, and where they end. */
final class Mover {
  private static final Duration BEFORE_FIRST_UPDATE = Duration.ofMillis(400);
  private static final Duration BETWEEN_UPDATES = Duration.ofMillis(200);
  private static final String PROGRESS_ID = "move";

  private final Connection connection;
  private final Router router;
  private final ClientStyle client;
  private final DebugSession session;
  private final List<Runnable> beforeEachMove = new ArrayList<>();
  private long nextProgress;
  private long stoppedAt;
  private boolean progressShown;

  Mover(Connection connection, Router router, ClientStyle client, DebugSession session) {
    this.session = session;
    this.connection = connection;
    this.router = router;
    this.client = client;
  }

  void beforeEachMove(Runnable forget) {
    beforeEachMove.add(forget);
  }

  /** Makes the trip once the current request has been answered. */
  void go(Trip trip) {
    router.afterResponse(
        () -> {
          ContinuedEventArguments continued = new ContinuedEventArguments();
          continued.setThreadId((int) Halt.MAIN_THREAD);
          continued.setAllThreadsContinued(true);
          connection.event("continued", continued);
          make(trip);
        });
  }

  /** For the trip that starts the program, which was not stopped before. */
  void start(Trip trip) {
    router.afterResponse(() -> make(trip));
  }

  private void make(Trip trip) {
    beforeEachMove.forEach(Runnable::run);
    try {
      Outcome outcome = trip.make();
      endProgress();
      if (outcome instanceof Outcome.Stopped stopped) {
        report(stopped);
        return;
      }
      ExitedEventArguments exited = new ExitedEventArguments();
      exited.setExitCode(((Outcome.Ended) outcome).status());
      connection.event("exited", exited);
    } catch (RuntimeException failure) {
      connection.say(Router.explain(failure));
    }
    connection.event("terminated", Map.of());
  }

  private void report(Outcome.Stopped stop) {
    StoppedEventArguments event = new StoppedEventArguments();
    event.setReason(stop.atFunction() ? "function breakpoint" : reasonOf(stop.landing().reason()));
    event.setThreadId((int) stop.thread());
    event.setAllThreadsStopped(true);
    if (!stop.text().isEmpty()) {
      event.setText(stop.text());
    }
    if (stop.landing().reason() == Landing.Reason.EXIT) {
      event.setDescription("Paused at the end of the program");
    }
    if (!stop.landing().breakpoints().isEmpty()) {
      event.setHitBreakpointIds(stop.landing().breakpoints().toArray(Integer[]::new));
    }
    if (stop.landing().isFailure()) {
      printFailure(stop);
    }
    stoppedAt = System.nanoTime();
    connection.event("stopped", event);
  }

  /** VS Code shows no box for it in a file that was not yet open, and others show none at all. */
  private void printFailure(Outcome.Stopped stop) {
    OutputEventArguments output = new OutputEventArguments();
    output.setCategory("console");
    output.setOutput(stop.text() + "\n");
    session
        .places()
        .frameHere()
        .filter(frame -> !frame.path().isEmpty())
        .ifPresent(
            frame -> {
              output.setOutput(stop.text() + "\n  " + TravelCommands.where(frame) + "\n");
              output.setSource(client.source(frame.path()));
              output.setLine(client.lineForClient(frame.line()));
            });
    connection.event("output", output);
  }

  private static String reasonOf(Landing.Reason reason) {
    return switch (reason) {
      case STEP -> "step";
      case ENTRY -> "entry";
      case BREAKPOINT, ASKED -> "breakpoint";
      case WATCH -> "data breakpoint";
      case RAISED, FATAL, TEST_FAILED -> "exception";
      case PAUSE -> "pause";
      case JUMP -> "goto";
      case EXIT, ENDED -> "exit";
    };
  }

  Duration sinceLastStop() {
    return Duration.ofNanos(System.nanoTime() - stoppedAt);
  }

  void beginRequest() {
    nextProgress = System.nanoTime() + BEFORE_FIRST_UPDATE.toNanos();
  }

  void progress(double place) {
    if (!client.showsProgress() || System.nanoTime() < nextProgress) {
      return;
    }
    nextProgress = System.nanoTime() + BETWEEN_UPDATES.toNanos();
    String message = String.format("at %.0f%% of the run", 100 * place);
    if (progressShown) {
      ProgressUpdateEventArguments update = new ProgressUpdateEventArguments();
      update.setProgressId(PROGRESS_ID);
      update.setMessage(message);
      connection.event("progressUpdate", update);
    } else {
      ProgressStartEventArguments start = new ProgressStartEventArguments();
      start.setProgressId(PROGRESS_ID);
      start.setTitle("Replaying the past");
      start.setMessage(message);
      start.setCancellable(true);
      connection.event("progressStart", start);
    }
    progressShown = true;
  }

  void endProgress() {
    if (progressShown) {
      ProgressEndEventArguments end = new ProgressEndEventArguments();
      end.setProgressId(PROGRESS_ID);
      connection.event("progressEnd", end);
    }
    progressShown = false;
  }
}
