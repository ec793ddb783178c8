package org.urdb.core.questions;

import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.urdb.core.Cursor;
import org.urdb.core.DebugException;
import org.urdb.core.Execution;
import org.urdb.core.Filter;
import org.urdb.core.Moment;
import org.urdb.core.Replay;
import org.urdb.core.Replays;
import org.urdb.core.Stretches;

/**
 * The process that a question is about.
 *
 * @param examiners any thread may use it
 * @param isEdited whether a source file has been changed since the process began
 * @param isTimed whether its stops must be ordered among those of others
 */
public record Examinee(
    Replays replays,
    Function<Execution, Examiner> examiners,
    Predicate<String> isEdited,
    boolean isTimed) {
  Examinee in(Stretches.Stretch stretch) {
    return new Examinee(stretch.replays(), examiners, isEdited, isTimed);
  }

  <T> T examine(Cursor cursor, Function<Examiner, T> look) {
    try (Examiner examiner = examiners.apply(cursor.execution())) {
      return look.apply(examiner);
    }
  }

  /** In the innermost frame, if it has one. */
  Optional<String> valueAt(Replay replay, String expression) {
    try {
      return Optional.of(examine(replay, examiner -> examiner.valueOf(expression, 0)));
    } catch (DebugException none) {
      return Optional.empty();
    }
  }

  Stop stopAt(Replay replay, String path, int line) {
    return new Stop(
        replay.halt().at(), replay.passed(), replay.halt().thread(), path, line, timeOf(replay));
  }

  Stop stopAt(Replay replay) {
    Examiner.Frame frame = examine(replay, Examiner::frames).get(0);
    return stopAt(replay, frame.path(), frame.line());
  }

  long timeOf(Replay replay) {
    return isTimed ? replays.timeOf(replay) : 0;
  }

  /** The latest stop before that moment, in any thread. */
  Optional<Stop> stopBefore(Moment moment) {
    return replays
        .stopBefore(moment, Filter.EVERY_STOP)
        .map(before -> replays.at(before, this::stopAt));
  }
}
