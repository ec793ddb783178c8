package org.urdb.core;

import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;

/** Lets all processes run at the present, side by side, until one stops. Then all stand still. */
final class JointRun {
  /** How long a step may still take once another process waits at a breakpoint. */
  private static final Duration GRACE_FOR_STEP = Duration.ofMillis(750);

  /** One that takes longer to pause, as in a long library call, is left to do so later. */
  private static final Duration PATIENCE = Duration.ofSeconds(1);

  /** For a process that outlives the launched one to end, or to come to the user's code. */
  private static final Duration GRACE_FOR_STRAGGLERS = Duration.ofSeconds(2);

  /** Why the run has ended. */
  enum End {
    /** A process has a stop or a failure to report. */
    STOPPED,
    PAUSED,
    /** The process that was stepped has ended without another stop. */
    STEPPER_ENDED,
    ALL_ENDED
  }

  private final ProcessTable table;
  private final Program program;

  /** The one that the user is in, if any. */
  private final Optional<FollowedProcess> current;

  private boolean stepsCurrent;
  private boolean stopsAnywhere;
  private boolean stopsNewcomer;

  /** The newcomer that is to report its first stop. */
  private Optional<FollowedProcess> entering = Optional.empty();

  private boolean atPresent = true;
  private long newsSince;
  private long exitedSince;

  JointRun(ProcessTable table, Program program, Optional<FollowedProcess> current) {
    this.table = table;
    this.program = program;
    this.current = current;
    table.all().forEach(FollowedProcess::reviewNews);
  }

  /** The move may begin in the past. The other processes wait until it comes to the present. */
  JointRun ledBy(Function<Stops, Landing> move, boolean isStep) {
    stepsCurrent = isStep;
    atPresent = false;
    table.begin(current.orElseThrow(), move, isStep);
    return this;
  }

  JointRun toAnyStop() {
    stopsAnywhere = true;
    return toFirstStopOfNewcomer();
  }

  JointRun toFirstStopOfNewcomer() {
    stopsNewcomer = true;
    return this;
  }

  /** Whether it has come to the present. If not, only the leading process has moved. */
  boolean wasAtPresent() {
    return atPresent;
  }

  End make() {
    try {
      while (true) {
        table.collect();
        atPresent = atPresent || current.orElseThrow().control.isAtPresent();
        Optional<End> end = atPresent ? superviseAll() : superviseLeader(current.orElseThrow());
        if (end.isPresent()) {
          return end.get();
        }
        table.awaitChange();
      }
    } finally {
      pauseAll();
    }
  }

  /** The process whose stop or failure is to be reported now. */
  Optional<FollowedProcess> reporter() {
    return current
        .filter(each -> each.hasNews() && (stepsCurrent || !atPresent))
        .or(
            () ->
                table.all().stream()
                    .filter(FollowedProcess::hasNews)
                    .min(Comparator.comparingLong(each -> each.timeline().chronology.present())));
  }

  private Optional<End> superviseLeader(FollowedProcess leader) {
    if (!leader.isRunning()) {
      return Optional.of(leader.hasNews() ? End.STOPPED : End.PAUSED);
    }
    leader.control.passOnProgress();
    if (program.interrupted()) {
      leader.control.interrupt();
    }
    return Optional.empty();
  }

  private Optional<End> superviseAll() {
    if (stepsCurrent && !current.orElseThrow().isRunning()) {
      End otherwise = current.get().hasEnded() ? End.STEPPER_ENDED : End.PAUSED;
      return Optional.of(current.get().hasNews() ? End.STOPPED : otherwise);
    }
    if (table.all().stream().anyMatch(FollowedProcess::hasNews)) {
      newsSince = newsSince == 0 ? System.nanoTime() : newsSince;
      if (!stepsCurrent || hasPassed(GRACE_FOR_STEP, newsSince)) {
        return Optional.of(End.STOPPED);
      }
    }
    if (program.interrupted()) {
      pauseForUser();
      return Optional.of(reporter().isPresent() ? End.STOPPED : End.PAUSED);
    }
    if (program.hasNewStops()) {
      changeStops();
    }
    letRun();
    table.keepToBudget(current);
    return haveAllEnded() ? Optional.of(End.ALL_ENDED) : Optional.empty();
  }

  private void letRun() {
    for (FollowedProcess each : table.all()) {
      if (!each.isRunning() && !each.hasEnded() && !each.hasNews()) {
        Timeline timeline = each.timeline();
        timeline.restore(timeline.present());
        table.begin(
            each,
            stops ->
                stopsAnywhere ? timeline.stepIn(Filter.ANY_THREAD, stops) : timeline.resume(stops),
            false);
      }
    }
    // Once one is sure to stop, the rest wait, since the user may not have set breakpoints yet.
    while (table.hasNewcomers() && entering.filter(FollowedProcess::isRunning).isEmpty()) {
      FollowedProcess newcomer = table.admitNewcomer();
      entering = Optional.of(newcomer).filter(any -> stopsNewcomer);
      table.begin(newcomer, stops -> newcomer.timeline().start(stops, stopsNewcomer), false);
    }
  }

  private boolean haveAllEnded() {
    if (!program.hasExited()) {
      return false;
    }
    List<FollowedProcess> alive = table.all().stream().filter(each -> !each.hasEnded()).toList();
    if (alive.stream().anyMatch(each -> each.host().isMain())) {
      return false;
    }
    if (!program.awaitsOrphans()) {
      return true;
    }
    exitedSince = exitedSince == 0 ? System.nanoTime() : exitedSince;
    boolean overdue = hasPassed(GRACE_FOR_STRAGGLERS, exitedSince);
    if (overdue && !alive.isEmpty()) {
      boolean mayStop = alive.stream().anyMatch(each -> each.control.stops().hasPlaces());
      if (!program.sparesOrphans()) {
        table.tellOfOrphans(mayStop);
      }
      return !mayStop;
    }
    // Stragglers are checked first, since one may come to the user's code and be added meanwhile.
    return alive.isEmpty() && (overdue || !program.hasStragglers()) && !table.hasNewcomers();
  }

  /** All halt first, so that none passes a breakpoint which the user has been told is set. */
  private void changeStops() {
    List<FollowedProcess> running = running();
    running.forEach(each -> each.control.announceNewStops());
    try {
      running.stream().filter(any -> running.size() > 1).forEach(FollowedProcess::hurry);
      await(() -> running().stream().allMatch(each -> each.control.awaitsStops()), PATIENCE);
      program.applyNewStops();
      table.all().forEach(FollowedProcess::reviewNews);
    } finally {
      running.forEach(each -> each.control.giveNewStops());
    }
  }

  /** The user's own process is given the time to come to a stop. The others may halt anywhere. */
  private void pauseForUser() {
    List<FollowedProcess> running = running();
    running.forEach(each -> each.control.interrupt());
    running.stream()
        .filter(each -> running.size() > 1 && !current.equals(Optional.of(each)))
        .forEach(FollowedProcess::hurry);
    await(() -> running().isEmpty(), PATIENCE);
    while (!running().isEmpty() && table.all().stream().allMatch(FollowedProcess::isRunning)) {
      await(() -> running().size() < running.size(), PATIENCE);
    }
  }

  private void pauseAll() {
    List<FollowedProcess> unasked =
        running().stream().filter(each -> !each.control.isInterrupted()).toList();
    unasked.forEach(each -> each.control.interrupt());
    unasked.forEach(FollowedProcess::hurry);
    await(() -> unasked.stream().noneMatch(FollowedProcess::isRunning), PATIENCE);
  }

  private List<FollowedProcess> running() {
    return table.all().stream().filter(FollowedProcess::isRunning).toList();
  }

  private void await(BooleanSupplier condition, Duration patience) {
    long began = System.nanoTime();
    for (table.collect();
        !condition.getAsBoolean() && !hasPassed(patience, began);
        table.collect()) {
      table.awaitChange();
    }
  }

  private static boolean hasPassed(Duration time, long since) {
    return System.nanoTime() - since > time.toNanos();
  }
}
