package org.urdb.core.questions;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.urdb.core.Breakpoint;
import org.urdb.core.Execution;
import org.urdb.core.Filter;
import org.urdb.core.MatchFinder;
import org.urdb.core.Moment;
import org.urdb.core.Replay;
import org.urdb.core.Stretches;
import org.urdb.core.Watch;

/** Finds the stops of a line in one stretch, and the values of expressions at each. */
final class HitScan {
  /** About as many quick samples as a scout costs. */
  private static final int MISSES_BEFORE_SCOUTING = 64;

  private final Examinee examinee;
  private final Breakpoint place;
  private final Window window;
  private final Replay replay;
  private final Batch<Stop> batch;
  private final boolean needsValues;
  private final MatchFinder finder = new MatchFinder();
  private int misses;

  private HitScan(
      Examinee examinee, Breakpoint place, List<String> expressions, Window window, Replay replay) {
    this.examinee = examinee;
    this.place = place;
    this.window = window;
    this.replay = replay;
    needsValues = place.isConditional() || !expressions.isEmpty();
    boolean quick = examinee.replays().hasProbes();
    batch =
        new Batch<>(
            examinee.examine(replay, each -> each.sampler(expressions, place.condition(), quick)));
  }

  static Pager.Scan of(Examinee examinee, Breakpoint place, List<String> expressions) {
    return (stretch, window) -> {
      try (Replay replay = stretch.open()) {
        new HitScan(examinee.in(stretch), place, expressions, window, replay).run(stretch);
      }
    };
  }

  private void run(Stretches.Stretch stretch) {
    Filter conditional = Filter.at(place);
    // A compiled program's tracer judges conditions itself, and is none the worse for it.
    Filter usual = replay.execution().canScout() ? Filter.at(place.withCondition("")) : conditional;
    replay.passOver(() -> place.isConditional() ? 0 : window.unwanted());
    replay.setListener(
        copy -> {
          window.skip(copy.passedOver());
          flushIf(batch.isDue(), copy);
        });
    for (;
        !replay.hasReached(stretch.end()) && !window.isDone();
        advance(stretch.end(), usual, conditional)) {
      look(usual);
    }
    if (stretch.isLast() && replay.hasReached(stretch.end())) {
      look(usual);
    }
    flushIf(true, replay.execution());
  }

  private void advance(Moment end, Filter usual, Filter conditional) {
    if (misses >= MISSES_BEFORE_SCOUTING) {
      finder.advance(replay, end, conditional);
    } else {
      replay.advance(end, usual);
    }
  }

  private void look(Filter filter) {
    if (!replay.isAtStop()
        || (!replay.hasMatched() && replay.match(filter).breakpoints().isEmpty())) {
      return;
    }
    if (place.isConditional() || window.wantsNext()) {
      Stop stop = examinee.stopAt(replay, place.path(), place.line());
      if (needsValues) {
        batch.take(replay.execution(), stop);
      } else {
        window.show(List.of(new Row.Hit(stop, List.of(), "")));
      }
    }
    flushIf(batch.isDue() || misses >= MISSES_BEFORE_SCOUTING, replay.execution());
  }

  private void flushIf(boolean due, Execution copy) {
    List<Row> rows = new ArrayList<>();
    if (due) {
      batch.flush(copy, (stop, cells) -> rowOf(stop, cells).ifPresent(rows::add));
    }
    window.show(rows);
  }

  private Optional<Row> rowOf(Stop stop, List<Watch.Reading> cells) {
    if (!place.isConditional()) {
      return Optional.of(new Row.Hit(stop, cells.stream().map(HitScan::textOf).toList(), ""));
    }
    if (cells.isEmpty()) {
      misses += batch.isQuick() ? 1 : MISSES_BEFORE_SCOUTING / 4;
      finder.noteRejection();
      return Optional.empty();
    }
    misses = 0;
    return Optional.<Row>of(
            new Row.Hit(
                stop, cells.stream().skip(1).map(HitScan::textOf).toList(), doubtIn(cells.get(0))))
        .filter(any -> window.wantsNext());
  }

  /** A condition that fails counts as true, or the user would never learn of the mistake. */
  static String doubtIn(Watch.Reading condition) {
    return condition.hasValue() ? "" : "The condition failed: " + condition.text();
  }

  private static String textOf(Watch.Reading cell) {
    return cell.hasValue() ? cell.text() : "<" + cell.text() + ">";
  }
}
