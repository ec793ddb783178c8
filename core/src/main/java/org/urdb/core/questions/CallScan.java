package org.urdb.core.questions;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.urdb.core.Breakpoint;
import org.urdb.core.Filter;
import org.urdb.core.Halt;
import org.urdb.core.LiveThread;
import org.urdb.core.MatchFinder;
import org.urdb.core.Moment;
import org.urdb.core.Replay;
import org.urdb.core.Sampler;
import org.urdb.core.Stretches;

/** Finds the calls of a function that open in one stretch, and follows each to its end. */
final class CallScan {
  /** A call may catch any number of errors. Later ones are read only if it fails. */
  private static final int ERRORS_READ_AT_ONCE = 20;

  /**
   * Beyond its stretch, it looks this many ticks on for calls that have gone, then twice as far.
   */
  private static final long FIRST_REACH = 1000;

  private static final class OpenCall {
    Stop stop;
    Examiner.Arguments given;
    String note;
    int errors;
    Supplier<String> lastError;
    Row.Call row;

    void close(Row.Ending ending, String outcome) {
      row = new Row.Call(stop, given.names(), given.values(), ending, outcome, note);
    }
  }

  private final Examinee examinee;
  private final Breakpoint function;
  private final Window window;
  private final Replay replay;
  private final MatchFinder finder = new MatchFinder();
  private final Map<Long, OpenCall> running = new HashMap<>();
  private final Deque<OpenCall> unshown = new ArrayDeque<>();
  private boolean isInStretch = true;

  private CallScan(Examinee examinee, Breakpoint function, Window window, Replay replay) {
    this.examinee = examinee;
    this.function = function;
    this.window = window;
    this.replay = replay;
  }

  static Pager.Scan of(Examinee examinee, Breakpoint function) {
    return (stretch, window) -> {
      try (Replay replay = stretch.open()) {
        new CallScan(examinee.in(stretch), function, window, replay).run(stretch);
      }
    };
  }

  private void run(Stretches.Stretch stretch) {
    replay.passOver(
        () -> !isInStretch ? Long.MAX_VALUE : function.isConditional() ? 0 : window.unwanted());
    replay.setListener(copy -> window.skip(isInStretch ? copy.passedOver() : 0));
    while (!replay.hasReached(stretch.end()) && !window.isDone()) {
      openIfWanted();
      advance(stretch.end());
    }
    if (stretch.isLast() && replay.hasReached(stretch.end())) {
      openIfWanted();
    }
    isInStretch = false;
    Moment present = examinee.replays().present();
    closeGone();
    for (long reach = FIRST_REACH; !running.isEmpty() && !replay.hasReached(present); reach *= 2) {
      Moment limit = Moment.startOf(replay.tick() + reach).orEarlier(present);
      while (!running.isEmpty() && !replay.hasReached(limit)) {
        advance(limit);
      }
      closeGone();
    }
    // An interpreter shows an uncaught error with the calls that it has ended still on the stack.
    boolean isUncaught =
        replay.halt().cause() == Halt.Cause.FATAL && replay.halt().detail().isEmpty();
    for (OpenCall call : running.values()) {
      if (isUncaught
          && call.lastError != null
          && call.stop.thread() == replay.halt().thread()
          && !call.given.resumable()) {
        abandon(call);
      } else {
        call.close(Row.Ending.UNKNOWN, "It has not returned.");
      }
    }
    show();
  }

  private Filter filter() {
    return Filter.NONE
        .or(List.of(isInStretch ? function : function.withCondition("")), !running.isEmpty())
        .orEndOf(running.keySet());
  }

  /**
   * No scout is used while calls are open, since the replay behind it would not halt at their ends.
   */
  private void advance(Moment limit) {
    Filter filter = filter();
    if (running.isEmpty()) {
      finder.advance(replay, limit, filter);
    } else {
      replay.advance(limit, filter);
    }
    Halt halt = replay.halt();
    if (halt.is(Halt.Flag.ENDS_CALL) && running.containsKey(halt.call())) {
      end(halt);
    } else if (!running.isEmpty() && !halt.is(Halt.Flag.AT_STOP) && replay.match(filter).raised()) {
      noteError(halt);
    }
    show();
  }

  private void openIfWanted() {
    if (!replay.isAtStop()
        || !replay.halt().is(Halt.Flag.OPENS_CALL)
        || replay.match(filter()).breakpoints().isEmpty()) {
      return;
    }
    Optional<String> doubt = function.isConditional() ? judge() : Optional.of("");
    if (doubt.isPresent() && window.wantsNext()) {
      OpenCall call = new OpenCall();
      call.given = examinee.examine(replay, Examiner::arguments);
      call.stop = examinee.stopAt(replay, call.given.path(), call.given.line());
      call.note = doubt.get();
      Optional.ofNullable(running.put(replay.halt().call(), call)).ifPresent(CallScan::abandon);
      unshown.add(call);
    }
  }

  /** Nothing if the condition does not hold. */
  private Optional<String> judge() {
    Sampler sampler =
        examinee.examine(replay, each -> each.sampler(List.of(), function.condition(), false));
    sampler.take(replay.execution());
    Optional<String> verdict =
        sampler.collect(replay.execution()).get(0).stream().findFirst().map(HitScan::doubtIn);
    if (verdict.isEmpty()) {
      finder.noteRejection();
    }
    return verdict;
  }

  private void end(Halt halt) {
    OpenCall call = running.get(halt.call());
    if (halt.is(Halt.Flag.OPENS_CALL)) {
      abandon(running.remove(halt.call()));
    } else if (!call.given.resumable() || !examinee.examine(replay, Examiner::hasOnlyYielded)) {
      String result =
          examinee.examine(replay, each -> each.result(halt.call())).orElse("(no value)");
      running.remove(halt.call()).close(Row.Ending.RETURNED, result);
    }
  }

  private void noteError(Halt halt) {
    closeGone();
    List<OpenCall> passed =
        replay.execution().calls(halt.thread()).stream()
            .map(running::get)
            .filter(Objects::nonNull)
            .toList();
    Moment before = replay.passed();
    Supplier<String> error =
        () -> examinee.replays().at(examinee.replays().locate(halt.at(), before), this::errorAt);
    if (!passed.isEmpty() && passed.get(0).errors++ < ERRORS_READ_AT_ONCE) {
      String text = errorAt(replay);
      error = () -> text;
    }
    for (OpenCall call : passed) {
      call.lastError = error;
    }
  }

  private String errorAt(Replay there) {
    return examinee.examine(there, Examiner::error);
  }

  /** Those that have left the stack with no return. A generator does so whenever it yields. */
  private void closeGone() {
    Map<Long, List<Long>> stacks = new HashMap<>();
    List<Long> alive = replay.execution().threads().stream().map(LiveThread::id).toList();
    Function<Long, List<Long>> stackOf =
        thread ->
            alive.isEmpty() || alive.contains(thread)
                ? replay.execution().calls(thread)
                : List.of();
    for (long id : List.copyOf(running.keySet())) {
      OpenCall call = running.get(id);
      if (!call.given.resumable()
          && !stacks.computeIfAbsent(call.stop.thread(), stackOf).contains(id)) {
        abandon(running.remove(id));
      }
    }
  }

  private static void abandon(OpenCall call) {
    if (call.lastError == null) {
      call.close(Row.Ending.UNKNOWN, "URDB did not see it return.");
    } else {
      call.close(Row.Ending.FAILED, call.lastError.get());
    }
  }

  private void show() {
    List<Row> rows = new ArrayList<>();
    while (!unshown.isEmpty() && unshown.peek().row != null) {
      rows.add(unshown.remove().row);
    }
    window.show(rows);
  }
}
