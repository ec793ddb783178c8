package org.urdb.core.questions;

import java.util.ArrayList;
import java.util.List;
import org.urdb.core.Replay;
import org.urdb.core.Replays;
import org.urdb.core.Stretches;
import org.urdb.core.Watch;

/** Finds the changes of a watch from the first stop of one stretch to that of the next. */
record HistoryScan(Examinee whole, String expression, Watch watch, Replays.Life life)
    implements Pager.Scan {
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
      while (!replay.hasReached(stretch.end()) && !window.isDone()) {
        changes.advance(stretch.end(), life.last());
      }
      if (!replay.isAtStop() && !replay.hasReached(life.last()) && !window.isDone()) {
        replay.runToStop(life.last());
        changes.look();
      }
      changes.flush(replay.execution());
    }
  }

  /** A parameter or a new object begins with a value. What a local of C begins with is none. */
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
      window.show(List.of(new Row.Change(stop, Watch.Reading.ABSENT.text(), first.text())));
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
        rows.add(new Row.Change(stop, change.before().text(), change.after().text()));
      }
    }
    window.show(rows);
  }
}
