package org.urdb.core.questions;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.urdb.core.Moment;
import org.urdb.core.Probes;
import org.urdb.core.Replay;
import org.urdb.core.Replays;
import org.urdb.core.Stretches;
import org.urdb.core.Watch;

/** Finds the changes of a watch from the first stop of one stretch to that of the next. */
record HistoryScan(Examinee whole, String expression, Watch watch, Replays.Life life)
    implements Pager.Scan {
  /** The stop before a write is seldom further back. If it is, finding it takes a search. */
  private static final int TICKS_OF_A_STATEMENT = 2;

  @Override
  public void run(Stretches.Stretch stretch, Window window) {
    Examinee examinee = whole.in(stretch);
    try (Replay replay = stretch.open()) {
      if (!replay.isAtStop() && !replay.hasReached(life.last())) {
        replay.runToStop(life.last());
      }
      if (stretch.number() == 0) {
        showBeginning(examinee, replay, window);
      }
      Changes changes =
          new Changes(
              examinee,
              replay,
              watch,
              Changes.Rules.HISTORY,
              null,
              found -> show(examinee, found, window));
      changes.look();
      Optional<Writes> writes = Writes.in(stretch, watch, life.last());
      if (writes.isPresent()) {
        readAround(writes.get(), stretch.end(), replay, changes, window);
      } else {
        readUpTo(stretch.end(), replay, changes, window);
      }
      changes.flush(replay.execution());
    }
  }

  /** Reads up to the limit, and from there on to the next stop. */
  private void readUpTo(Moment limit, Replay replay, Changes changes, Window window) {
    while (!replay.hasReached(limit) && !window.isDone()) {
      changes.advance(limit, life.last());
    }
    if (!replay.isAtStop() && !replay.hasReached(life.last()) && !window.isDone()) {
      replay.runToStop(life.last());
      changes.look();
    }
  }

  private void readAround(
      Writes writes, Moment end, Replay replay, Changes changes, Window window) {
    try (writes) {
      for (Optional<Probes.Span> span = writes.next();
          span.isPresent() && !window.isDone();
          span = writes.next()) {
        replay.runTo(
            Moment.startOf(Math.min(span.get().first(), end.tick()) - TICKS_OF_A_STATEMENT));
        readUpTo(Moment.startOf(span.get().last() + 1).orEarlier(end), replay, changes, window);
      }
    }
  }

  /**
   * Shows the value that a parameter or a new object begins with. A local of C begins with garbage,
   * which is left out.
   */
  private void showBeginning(Examinee examinee, Replay replay, Window window) {
    if (!examinee.replays().first().isBefore(life.first())) {
      return;
    }
    Watch.Reading first = watch.read(replay.execution());
    boolean isGiven =
        first.hasValue()
            && (watch.call() == 0
                || examinee.examine(replay, Examiner::arguments).indexIn(expression).isPresent());
    if (isGiven && window.wantsNext()) {
      Stop stop = examinee.stopBefore(life.first()).orElseThrow();
      window.show(List.of(new Row.Change(stop, Watch.Reading.ABSENT.text(), first.text(), false)));
    }
  }

  private static void show(Examinee examinee, List<Changes.Found> changes, Window window) {
    List<Row> rows = new ArrayList<>();
    for (Changes.Found change : changes) {
      if (window.wantsNext()) {
        Stop stop =
            change
                .lastStop()
                .or(() -> examinee.stopBefore(change.moment(examinee.replays())))
                .orElseThrow();
        rows.add(
            new Row.Change(
                stop,
                change.before().text(),
                change.after().text(),
                examinee.replays().wasEditedAt(change.at())));
      }
    }
    window.show(rows);
  }
}
