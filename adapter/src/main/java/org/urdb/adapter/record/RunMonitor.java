package org.urdb.adapter.record;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.IntConsumer;
import org.urdb.adapter.session.RecordedAttempt;
import org.urdb.adapter.session.Settings;
import org.urdb.adapter.terminal.FlagNames;
import org.urdb.agent.Signals;
import org.urdb.agent.Terminal;

/** Passes signals on to one run, collects what is said of it, and decides when to cut it short. */
final class RunMonitor implements RecordedAttempt.Monitor {
  /** SIGHUP, SIGINT, SIGQUIT and SIGTERM. */
  private static final Set<Integer> ASKING_TO_END = Set.of(1, 2, 3, 15);

  /** A program may take Ctrl-C and go on, so it takes two within this time to end it. */
  private static final Duration SECOND_REQUEST = Duration.ofSeconds(3);

  /** Python waits for its threads even after Ctrl-C, and they may be what hangs. */
  private static final Duration TIME_TO_CLEAN_UP = Duration.ofSeconds(2);

  /** One sender may signal both us and our group, as timeout(1) does. */
  private static final Duration SAME_REQUEST = Duration.ofMillis(100);

  /** As timeout(1) has it. */
  private static final StandIn.Ending TIMED_OUT = new StandIn.Ending(124, 0);

  /** Why a run was cut short, and how {@code urdb record} is then to end. */
  record Cut(String why, StandIn.Ending ending) {}

  final List<String> notes = new CopyOnWriteArrayList<>();
  volatile boolean hasWarned;

  private final StandIn standIn;
  private final Optional<Duration> timeLimit;
  private final boolean endsDeadlocks;
  private final long began = System.nanoTime();
  private IntConsumer program;
  private int endingSignal;
  private long requestedAt;
  private boolean hasFailed;
  private Cut cut;

  RunMonitor(StandIn standIn, Optional<Duration> timeLimit, boolean endsDeadlocks) {
    this.standIn = standIn;
    this.timeLimit = timeLimit;
    this.endsDeadlocks = endsDeadlocks;
  }

  void passSignalsTo(IntConsumer receiver) {
    program = receiver;
  }

  /** The latest signal that has asked the run to end, or zero. */
  int endingSignal() {
    while (takeSignal().isPresent()) {}
    return endingSignal;
  }

  Cut cut() {
    return cut;
  }

  @Override
  public boolean interrupted() {
    for (var next = takeSignal(); next.isPresent(); next = takeSignal()) {
      if (!next.get().wasForGroup()) {
        program.accept(next.get().number());
      }
    }
    if (endingSignal != 0 && hasFailed && hasPassed(TIME_TO_CLEAN_UP, requestedAt)) {
      cutOnRequest();
    }
    if (cut == null && timeLimit.filter(limit -> hasPassed(limit, began)).isPresent()) {
      cut = new Cut("The program was ended at its time limit.", TIMED_OUT);
    }
    return cut != null;
  }

  private Optional<StandIn.Signal> takeSignal() {
    Optional<StandIn.Signal> next = standIn.nextSignal();
    if (next.isPresent() && ASKING_TO_END.contains(next.get().number())) {
      if (endingSignal != 0
          && hasPassed(SAME_REQUEST, requestedAt)
          && !hasPassed(SECOND_REQUEST, requestedAt)) {
        cutOnRequest();
      }
      endingSignal = next.get().number();
      requestedAt = System.nanoTime();
    }
    return next;
  }

  private void cutOnRequest() {
    cut =
        new Cut(
            "The program was ended, as it ran on after "
                + Signals.describe(endingSignal).name()
                + ".",
            StandIn.Ending.by(endingSignal));
  }

  @Override
  public void hasFailed(boolean isDeadlock) {
    hasFailed = true;
    if (isDeadlock && endsDeadlocks) {
      cut = new Cut("The program was ended in a deadlock.", TIMED_OUT);
    }
  }

  private static boolean hasPassed(Duration time, long since) {
    return System.nanoTime() - since > time.toNanos();
  }

  @Override
  public Terminal openTerminal(Settings settings) {
    return standIn.terminal();
  }

  @Override
  public void say(String message) {
    notes.add(FlagNames.in(message));
  }

  @Override
  public void warn(String message) {
    say(message);
    hasWarned = true;
  }

  /** The program writes straight to the user's terminal. */
  @Override
  public void showOutput(String text) {}
}
