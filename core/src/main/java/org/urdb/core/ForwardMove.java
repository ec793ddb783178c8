package org.urdb.core;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** One step or continue. It replays what is left of the past, then runs the real process. */
final class ForwardMove {
  private final Stops stops;
  private final boolean stepping;
  private final long outermostCall;
  private final BreakpointJudge judge;
  private final ReturnWatch returns;
  private final Map<Integer, Watch.Reading> watched = new HashMap<>();
  private Filter filter;

  ForwardMove(
      Cursor origin, Filter step, List<Long> calls, Stops stops, BreakpointJudge judge, Host host) {
    this.stops = stops;
    returns = new ReturnWatch(step, calls, host);
    stepping = !step.equals(Filter.NONE);
    outermostCall = calls.isEmpty() ? 0 : calls.get(calls.size() - 1);
    this.judge = judge;
    List<Breakpoint> breakpoints = new ArrayList<>(stops.breakpoints());
    stops
        .watches()
        .forEach(
            (id, watch) -> {
              watched.put(id, watch.read(origin.execution()));
              breakpoints.add(Breakpoint.everywhere(id, watch.conditionForChange(watched.get(id))));
            });
    filter = step.or(breakpoints, stops.raised());
  }

  /** What is left of the step, for a move that takes over from this one. */
  Filter step() {
    return filter.or(List.of(), false);
  }

  Optional<Landing> replay(Replay replay, Moment limit) {
    MatchFinder finder = new MatchFinder();
    while (!replay.hasReached(limit)) {
      finder.advance(replay, limit, returns.widen(filter));
      Optional<Landing> landing = landingAt(replay);
      if (landing.isPresent()) {
        return landing;
      }
      finder.noteRejection();
    }
    return Optional.empty();
  }

  Landing run(Present present, Host host) {
    while (true) {
      present.advance(returns.widen(filter));
      if (present.halt().cause() == Halt.Cause.ENDED) {
        return Landing.of(Landing.Reason.ENDED);
      }
      Optional<Landing> landing = landingAt(present);
      if (landing.isPresent()
          || present.halt().cause() == Halt.Cause.PAUSE
          || ((host.interrupted() || host.hasNewStops()) && present.halt().is(Halt.Flag.AT_STOP))) {
        present.record();
        return landing.orElse(Landing.of(Landing.Reason.PAUSE));
      }
    }
  }

  private Optional<Landing> landingAt(Cursor cursor) {
    Halt halt = cursor.halt();
    if (halt.cause().isEvent()) {
      return landingAtEvent(halt, stops);
    }
    if (filter.concerns(halt)) {
      returns.see(cursor);
    }
    // A call that opens under a number we are waiting on is a new one: the old one has returned.
    if (halt.is(Halt.Flag.OPENS_CALL)) {
      filter = filter.without(halt.call());
    }
    Match match = cursor.match(filter);
    List<Integer> stopping = judge.stopping(cursor, match);
    if (!stopping.isEmpty()) {
      return Optional.of(new Landing(Landing.Reason.BREAKPOINT, stopping));
    }
    List<Integer> changed =
        match.breakpoints().stream().filter(id -> hasChanged(id, cursor)).toList();
    if (!changed.isEmpty()) {
      return Optional.of(new Landing(Landing.Reason.WATCH, changed));
    }
    if (match.raised()) {
      return Optional.of(Landing.of(Landing.Reason.RAISED));
    }
    return stepping && endsStep(cursor, match)
        ? Optional.of(Landing.of(Landing.Reason.STEP))
        : Optional.empty();
  }

  /** A step out of a thread's task goes on to its next; out of its end, to any thread's stop. */
  private boolean endsStep(Cursor cursor, Match match) {
    Halt halt = cursor.halt();
    if (filter.concerns(halt)) {
      boolean beginsTask = halt.is(Halt.Flag.OPENS_CALL) && halt.call() == outermostCall;
      return match.endsStep() || (beginsTask && halt.thread() != Halt.MAIN_THREAD);
    }
    return halt.is(Halt.Flag.AT_STOP)
        && halt.is(Halt.Flag.THREADED)
        && cursor.execution().threads().stream().noneMatch(each -> each.id() == filter.thread());
  }

  static Optional<Landing> landingAtEvent(Halt halt, Stops stops) {
    return switch (halt.cause()) {
      case FATAL, TROUBLE ->
          Optional.of(Landing.of(Landing.Reason.FATAL))
              .filter(any -> stops.fatal() || stops.exit());
      case EXIT -> Optional.of(Landing.of(Landing.Reason.EXIT)).filter(any -> stops.exit());
      case TEST_FAILED ->
          Optional.of(Landing.of(Landing.Reason.TEST_FAILED)).filter(any -> stops.failedTests());
      default -> Optional.of(Landing.of(Landing.Reason.ASKED));
    };
  }

  private boolean hasChanged(int id, Cursor cursor) {
    return watched.containsKey(id)
        && stops.watches().get(id).read(cursor.execution()).differsFrom(watched.get(id));
  }
}
