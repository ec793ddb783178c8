package org.urdb.core;

import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.function.Supplier;

/** A process that has run the user's code, from its fork or exec to its end or next exec. */
public final class FollowedProcess {
  private final Timeline timeline;
  private final ProcessHost host;
  final RunControl control;
  final NearestHit earlierHit = new NearestHit(this, false);
  final NearestHit laterHit = new NearestHit(this, true);

  /** Where the moves that began in this process began, latest first. */
  final Deque<Moment> origins;

  /** Its move, from when that is begun until the outcome has been collected. */
  private CompletableFuture<Landing> move;

  /** A stop that it has come to, and of which the user has not been told. */
  private Landing unreported;

  private RuntimeException failure;
  private boolean forgotten;

  FollowedProcess(Timeline timeline, ProcessHost host, RunControl control) {
    this.timeline = timeline;
    this.host = host;
    this.control = control;
    origins = timeline.leaveOriginsToCaller();
  }

  /** It may stand at any moment. {@link Processes#look} brings it to the user's time. */
  public Timeline timeline() {
    return timeline;
  }

  public ProcessHost host() {
    return host;
  }

  public boolean hasEnded() {
    return move == null && timeline.present.hasEnded();
  }

  /** Whether its move is still going on, even if it has been asked to pause. */
  public boolean isRunning() {
    return move != null;
  }

  /** Has a process that stands still run on undebugged. */
  public void letGo() {
    if (!isRunning() && !hasEnded()) {
      timeline.present.letGo();
    }
  }

  public boolean isForgotten() {
    return forgotten;
  }

  void forget() {
    forgotten = true;
    timeline.close();
    timeline.past.engine.discard();
  }

  boolean fitsBudget() {
    return timeline.past.checkpoints.thin() && timeline.past.engine.fitsBudget();
  }

  /** Whether its timeline has ended though the process goes on: after an exec, or undebugged. */
  boolean hasHandedOver() {
    Halt last = timeline.lastHalt();
    return last.cause() == Halt.Cause.EXIT && !last.detail().isEmpty();
  }

  /** Whether it has gone, and has left a past that the user has not seen the end of. */
  boolean hasLeftUnfinishedPast() {
    return hasEnded() && (hasHandedOver() || (hasCrashed() && host.leavesPastBehind()));
  }

  /** Whether it stands at its crash, and going on would take its past along. */
  boolean isAboutToLoseItsPast() {
    return hasCrashed()
        && !host.leavesPastBehind()
        && host.endsUnseenAfter(timeline.lastHalt())
        && timeline.isWithRealProcess();
  }

  private boolean hasCrashed() {
    return timeline.lastHalt().cause() == Halt.Cause.FATAL;
  }

  boolean hasSeenItsEnd() {
    Halt.Cause cause = timeline.lastHalt().cause();
    return cause == Halt.Cause.EXIT || cause == Halt.Cause.FATAL;
  }

  void hurry() {
    timeline.present.hurry();
  }

  /** Begins a move on another thread. It goes on past any ending that the user is not to see. */
  void begin(Function<Stops, Landing> wanted, boolean stepping, Executor threads, Runnable done) {
    control.letRun();
    Stops stops = control.stops();
    move =
        CompletableFuture.supplyAsync(
            () -> {
              Landing landing = wanted.apply(stops);
              while (!shows(landing, stepping) && !timeline.present.hasEnded()) {
                landing = timeline.resume(control.stops());
              }
              return landing;
            },
            threads);
    var unused = move.whenComplete((landing, thrown) -> done.run());
  }

  boolean shows(Landing landing, boolean stepping) {
    return shows(landing, timeline::halt, stepping);
  }

  private boolean shows(Landing landing, Supplier<Halt> halt, boolean stepping) {
    boolean ends =
        landing.reason() == Landing.Reason.EXIT || landing.reason() == Landing.Reason.FATAL;
    return !ends || host.showsEnding(halt.get(), stepping);
  }

  /** Takes in the outcome of its move, if that is there. */
  void collect() {
    if (move == null || !move.isDone()) {
      return;
    }
    try {
      Landing landing = move.join();
      if (landing.reason() != Landing.Reason.PAUSE && landing.reason() != Landing.Reason.ENDED) {
        unreported = landing;
      }
    } catch (CompletionException thrown) {
      failure = thrown.getCause() instanceof RuntimeException cause ? cause : thrown;
    }
    move = null;
  }

  /**
   * Checks whether the process has gone, as when it was killed while halted. Returns true only the
   * first time.
   */
  public boolean noticeEnd() {
    if (move != null || !timeline.present.noticeEnd()) {
      return false;
    }
    unreported = null;
    failure = failure instanceof ProcessLost ? null : failure;
    if (!hasSeenItsEnd()) {
      try (Replay last = timeline.past.visit(timeline.present())) {
        timeline.present.finishBy(last.execution());
      } catch (DebugException unreachable) {
        // Then its past ends where it last stood still.
      }
    }
    return true;
  }

  /**
   * Drops the unreported stop if the user has since removed or changed the breakpoint that it was
   * for.
   */
  void reviewNews() {
    if (unreported == null) {
      return;
    }
    Stops then = control.stops();
    Stops now = host.stops();
    List<Integer> left =
        unreported.breakpoints().stream()
            .filter(
                id ->
                    now.watches().containsKey(id)
                        || then.breakpoints().stream()
                            .anyMatch(each -> each.id() == id && now.breakpoints().contains(each)))
            .toList();
    boolean holds =
        switch (unreported.reason()) {
          case BREAKPOINT, WATCH -> !left.isEmpty();
          case RAISED -> now.raised();
          case TEST_FAILED -> now.failedTests();
          case STEP -> false;
          default -> shows(unreported, timeline::lastHalt, false);
        };
    unreported = holds ? new Landing(unreported.reason(), left) : null;
  }

  /** For a step in this process, which takes the user past it. */
  void dropUnreported() {
    unreported = null;
  }

  /** Whether it has a stop or a failure of which the user has not been told. */
  boolean hasNews() {
    return unreported != null || failure != null;
  }

  /** Its unreported stop, if it has one. Throws what its move has thrown. */
  Optional<Landing> takeNews() {
    Optional<RuntimeException> thrown = Optional.ofNullable(failure);
    Optional<Landing> landing = Optional.ofNullable(unreported);
    failure = null;
    unreported = null;
    if (thrown.isPresent()) {
      throw thrown.get();
    }
    return landing;
  }
}
