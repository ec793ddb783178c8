package org.urdb.core.questions;

import java.util.List;
import java.util.Optional;
import org.urdb.core.Change;
import org.urdb.core.Filter;
import org.urdb.core.Halt;
import org.urdb.core.Moment;
import org.urdb.core.Replay;
import org.urdb.core.Replays;
import org.urdb.core.Watch;

/**
 * The statement that made a change. In {@code x = f()} that is not the last stop before it.
 *
 * @param stop the statement's latest
 * @param until the last stop before the change; for a parameter, the first stop of its call
 * @param doubt why another statement may have made it, or empty
 */
record Author(Moment stop, Moment until, boolean isCaller, String doubt) {
  /** A statement that finishes more calls than this at once is rare. */
  private static final int MOST_RETURNS = 32;

  /** The change has a moment, and the watch had its new value at {@code after}. */
  static Author of(Examinee examinee, Watch watch, Change change, Moment after) {
    Replays replays = examinee.replays();
    Moment last = change.moment().orElseThrow();
    if (watch.call() != 0 && change.beginning().isPresent()) {
      Moment opening = change.beginning().get();
      return replays
          .at(opening, replay -> stopInCaller(replays, replay, 1))
          .map(stop -> new Author(stop, opening, true, ""))
          .orElse(new Author(opening, opening, true, "library code made this call"));
    }
    Watch.Reading changed = replays.at(after, replay -> watch.read(replay.execution()));
    int returns = 0;
    String doubt = "";
    try (Replay replay = replays.open(last)) {
      long thread = replay.halt().thread();
      List<Long> calls = replay.execution().calls().stream().limit(MOST_RETURNS).toList();
      Filter filter = Filter.EVERY_STOP.orEndOf(calls);
      while (!replay.hasReached(after)) {
        replay.advance(after, filter);
        Halt halt = replay.halt();
        if (halt.is(Halt.Flag.ENDS_CALL) && !halt.is(Halt.Flag.OPENS_CALL)) {
          if (!watch.read(replay.execution()).differsFrom(changed)) {
            break;
          }
          returns = calls.indexOf(halt.call()) + 1;
        } else if (halt.is(Halt.Flag.AT_STOP)) {
          doubt = doubtAt(halt, thread, replays);
          break;
        }
      }
    }
    int level = returns;
    Optional<Moment> stop =
        level == 0
            ? Optional.of(last)
            : replays.at(last, replay -> stopInCaller(replays, replay, level));
    return new Author(
        stop.orElse(last),
        last,
        false,
        stop.isPresent() ? doubt : "library code made this change, after this stop");
  }

  private static String doubtAt(Halt next, long thread, Replays replays) {
    if (replays.wasEditedAt(next.at())) {
      return "your edit at the next stop may have made this change";
    }
    return next.thread() == thread
        ? ""
        : "another thread made the next stop, so it may have made this change";
  }

  /** The latest stop of the call at that level of the replay's stack. */
  static Optional<Moment> stopInCaller(Replays replays, Replay replay, int level) {
    return replay.execution().calls().stream()
        .skip(level)
        .findFirst()
        .flatMap(
            call ->
                replays.latestStop(
                    replay, Filter.stopsIn(List.of(call)).in(replay.halt().thread())));
  }
}
