package org.urdb.core;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/** Keeps the list of followed processes, and the threads that serve them while they run. */
final class ProcessTable implements AutoCloseable {
  /** How often the user's wishes are looked at while processes run. */
  private static final long POLL_MILLIS = 10;

  private static final Duration BETWEEN_BUDGET_CHECKS = Duration.ofMillis(250);

  private final Thread owner = Thread.currentThread();
  private final Program program;
  private final List<FollowedProcess> members = new ArrayList<>();
  private final Queue<FollowedProcess> newcomers = new ConcurrentLinkedQueue<>();
  private final Semaphore changes = new Semaphore(0);
  private final ExecutorService threads =
      Executors.newCachedThreadPool(
          work -> {
            Thread thread = new Thread(work, "running process");
            thread.setDaemon(true);
            return thread;
          });
  private String toldOfOrphans = "";
  private boolean areArchived;
  private boolean isBudgetDue;
  private boolean hasAnyEndedSinceStop;
  private long budgetCheckedAt = System.nanoTime();

  ProcessTable(Program program) {
    this.program = program;
  }

  /** Any thread may call this. */
  void add(ProcessHost host, Function<Host, Optional<Timeline>> timeline) {
    RunControl control = new RunControl(owner, program, host, changes::release);
    timeline
        .apply(control)
        .ifPresent(made -> newcomers.add(new FollowedProcess(made, host, control)));
    changes.release();
  }

  boolean hasNewcomers() {
    return !newcomers.isEmpty();
  }

  /** Adds the new process that has waited longest to the list. There must be one. */
  FollowedProcess admitNewcomer() {
    FollowedProcess admitted = newcomers.remove();
    members.add(admitted);
    program.welcome(admitted);
    return admitted;
  }

  /** For processes that have all come from archives. */
  void admitArchived() {
    areArchived = true;
    while (hasNewcomers()) {
      admitNewcomer();
    }
  }

  /** In the order in which they came. */
  List<FollowedProcess> all() {
    return members.stream().filter(each -> !each.isForgotten()).toList();
  }

  /** Whether there are pasts that the end of the launched process does not take along. */
  boolean outlivesProgram() {
    return members.size() != 1
        || !members.get(0).host().isMain()
        || members.get(0).hasLeftUnfinishedPast()
        || areArchived;
  }

  /**
   * The process to show if none has come to a stop: a living one, and of those the current or else
   * the latest.
   */
  Optional<FollowedProcess> likeliest(FollowedProcess current) {
    return all().stream()
        .filter(each -> !each.isRunning())
        .max(
            Comparator.comparing((FollowedProcess each) -> !each.hasEnded())
                .thenComparing(each -> !each.hasEnded() && each.equals(current))
                .thenComparingLong(each -> each.timeline().chronology.present()));
  }

  void begin(FollowedProcess process, Function<Stops, Landing> move, boolean stepping) {
    process.begin(move, stepping, threads, changes::release);
  }

  void wake() {
    changes.release();
  }

  void awaitChange() {
    try {
      if (changes.tryAcquire(POLL_MILLIS, TimeUnit.MILLISECONDS)) {
        changes.drainPermits();
      }
    } catch (InterruptedException ending) {
      throw new Cancelled();
    }
  }

  /** Takes in the outcomes of moves that are over. */
  void collect() {
    for (FollowedProcess each : all()) {
      if (each.isRunning()) {
        each.collect();
        noticeEnd(each);
      }
    }
  }

  /** Throws a {@link DebugException} unless its past can be visited now. */
  void requireStill(FollowedProcess process) {
    collect();
    all().forEach(this::noticeEnd);
    if (process.isForgotten()) {
      throw new DebugException("The past of " + process.host().label() + " has been forgotten.");
    }
    if (process.isRunning()) {
      throw new DebugException(
          "URDB is still waiting for "
              + process.host().label()
              + " to pause. It is in a long call, or a signal has stopped it.");
    }
  }

  private void noticeEnd(FollowedProcess process) {
    if (members.size() == 1 && process.host().isMain()) {
      return;
    }
    boolean hasJustEnded = process.noticeEnd();
    isBudgetDue |= hasJustEnded;
    hasAnyEndedSinceStop |= hasJustEnded;
    if (hasJustEnded && !process.hasSeenItsEnd()) {
      program.notice(
          "Something has killed "
              + process.host().label()
              + ". Its past ends at its last system call, or where it last stood still.");
    }
  }

  /**
   * Forgets the pasts of ended processes that no longer fit the budget. Living ones thin their own
   * checkpoints, but these cannot.
   */
  void keepToBudget(Optional<FollowedProcess> spared) {
    if (isBudgetDue || System.nanoTime() - budgetCheckedAt >= BETWEEN_BUDGET_CHECKS.toNanos()) {
      forgetWhatDoesNotFit(spared);
    }
  }

  private void forgetWhatDoesNotFit(Optional<FollowedProcess> spared) {
    isBudgetDue = false;
    budgetCheckedAt = System.nanoTime();
    List<FollowedProcess> ended = all().stream().filter(FollowedProcess::hasEnded).toList();
    // All say what they use before any is judged, so that the oldest are the ones to go.
    ended.forEach(FollowedProcess::fitsBudget);
    for (FollowedProcess each : ended) {
      if (!each.fitsBudget() && !spared.equals(Optional.of(each))) {
        each.forget();
        program.notice(
            "The past of "
                + each.host().label()
                + ", which has ended, is forgotten to make room for the others.");
      }
    }
  }

  /** The memory that a process shared with its checkpoints is theirs only once it has gone. */
  void keepToBudgetAtStop(Optional<FollowedProcess> spared) {
    if (hasAnyEndedSinceStop) {
      hasAnyEndedSinceStop = false;
      forgetWhatDoesNotFit(spared);
    }
  }

  void tellOfOrphans(boolean areAwaited) {
    String news =
        "The program has ended, but processes that it started are still running. "
            + (areAwaited
                ? "URDB waits for them while a breakpoint is set."
                : "They end with it, since no breakpoint is set.");
    if (!news.equals(toldOfOrphans)) {
      program.notice(news);
    }
    toldOfOrphans = news;
  }

  @Override
  public void close() {
    threads.shutdownNow();
  }
}
