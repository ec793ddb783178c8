package org.urdb.core.questions;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.urdb.core.Breakpoint;
import org.urdb.core.Cursor;
import org.urdb.core.Filter;
import org.urdb.core.Probes;
import org.urdb.core.Replay;
import org.urdb.core.Replays;
import org.urdb.core.Stretches;

/** Counts the stops of lines in the whole run so far. The answers are by the ids of breakpoints. */
final class LineCounts {
  private LineCounts() {}

  /** Where the tracer has counted them as the program ran. */
  static Optional<Map<Integer, Long>> known(Replays replays, List<Breakpoint> lines) {
    Filter filter = Filter.NONE.or(lines, false);
    Optional<Map<Integer, Long>> all =
        replays.atPresent(
            cursor ->
                replays
                    .probesOf(cursor.execution())
                    .filter(Probes::countsAllPasses)
                    .map(probes -> withHalt(cursor, filter, probes.passes(filter))));
    // A child has its parent's, and the oldest past may have been forgotten.
    all.ifPresent(
        counts ->
            replays
                .at(
                    replays.first(),
                    replay -> replay.execution().probes().orElseThrow().passes(filter))
                .forEach((id, before) -> counts.merge(id, -before, Long::sum)));
    return all;
  }

  /** Nothing if the replay would take longer than that. */
  static Optional<Map<Integer, Long>> replayed(
      Replays replays, List<Breakpoint> lines, Duration patience) {
    if (!replays.hasProbes()) {
      return Optional.empty();
    }
    Filter filter = Filter.NONE.or(lines, false);
    long deadline = System.nanoTime() + patience.toNanos();
    Map<Integer, Long> counts = new HashMap<>();
    try {
      replays
          .between(replays.first(), replays.present())
          .<Map<Integer, Long>>run(
              (stretch, found) -> count(stretch, filter, deadline, found),
              part -> part.forEach((id, count) -> counts.merge(id, count, Long::sum)),
              () -> false);
    } catch (Overdue tooLong) {
      return Optional.empty();
    }
    return Optional.of(counts);
  }

  private static final class Overdue extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  private static void count(
      Stretches.Stretch stretch, Filter filter, long deadline, Consumer<Map<Integer, Long>> found) {
    try (Replay replay = stretch.open()) {
      replay.passOver(() -> Long.MAX_VALUE);
      replay.setListener(
          copy -> {
            found.accept(copy.probes().orElseThrow().passes(filter));
            if (System.nanoTime() > deadline) {
              throw new Overdue();
            }
          });
      for (; !replay.hasReached(stretch.end()); replay.advance(stretch.end(), filter)) {
        found.accept(withHalt(replay, filter, Map.of()));
      }
      if (stretch.isLast()) {
        found.accept(withHalt(replay, filter, Map.of()));
      }
    }
  }

  private static Map<Integer, Long> withHalt(
      Cursor cursor, Filter filter, Map<Integer, Long> before) {
    Map<Integer, Long> counts = new HashMap<>(before);
    cursor.match(filter).breakpoints().forEach(id -> counts.merge(id, 1L, Long::sum));
    return counts;
  }
}
