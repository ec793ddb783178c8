package org.urdb.core.questions;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.urdb.core.Breakpoint;
import org.urdb.core.Execution;
import org.urdb.core.Filter;
import org.urdb.core.MatchFinder;
import org.urdb.core.Moment;
import org.urdb.core.Position;
import org.urdb.core.Probes;
import org.urdb.core.Replay;
import org.urdb.core.Replays;
import org.urdb.core.Sampler;
import org.urdb.core.Watch;

/** Takes a replay forwards, from one change of a watch to the next. */
final class Changes {
  /**
   * A stop, or the present, at which the value is new.
   *
   * @param lastStop the stop before it, if the tracer has told
   */
  record Found(
      Position at,
      Moment passed,
      Optional<Stop> lastStop,
      Watch.Reading before,
      Watch.Reading after) {
    Moment moment(Replays replays) {
      return replays.locate(at, passed);
    }
  }

  private record Place(Position at, Moment passed, Optional<Stop> lastStop) {}

  /** How a watch is read. */
  record Rules(boolean needsLastStops, boolean skipsUndefined, int depth) {
    static final Rules HISTORY = new Rules(true, false, Integer.MAX_VALUE);
  }

  private final Examinee examinee;
  private final Replay replay;
  private final Watch watch;
  private final Rules rules;
  private final Batch<Place> batch;
  private final Consumer<List<Found>> found;
  private final MatchFinder finder = new MatchFinder();
  private Watch.Reading latest;
  private Filter filter = Filter.EVERY_STOP;
  private Execution running;

  /** With a null {@code start}, the first reading is no change. */
  Changes(
      Examinee examinee,
      Replay replay,
      Watch watch,
      Rules rules,
      Watch.Reading start,
      Consumer<List<Found>> found) {
    this.examinee = examinee;
    this.replay = replay;
    this.watch = watch;
    this.rules = rules;
    this.found = found;
    latest = start;
    batch = new Batch<>(watch.sampler(examinee.replays().hasProbes()));
    replay.setListener(
        copy -> {
          running = copy;
          if (batch.isDue()) {
            flush(copy);
          }
        });
  }

  /** Goes on to the next halt, and reads the watch there if that is a stop or the end. */
  void advance(Moment limit, Moment end) {
    if (filter.breakpoints().isEmpty() || batch.isQuick()) {
      replay.advance(limit, filter);
    } else {
      finder.advance(replay, limit, filter);
      finder.noteRejection();
    }
    if (replay.isAtStop() || replay.hasReached(end)) {
      look();
    }
  }

  void look() {
    if (rules.depth() < Integer.MAX_VALUE) {
      List<Long> calls = replay.execution().calls();
      if (calls.size() > rules.depth()) {
        filter = Filter.stopsIn(calls.subList(calls.size() - rules.depth(), calls.size()));
        return;
      }
    }
    batch.take(replay.execution(), new Place(replay.halt().at(), replay.passed(), lastStop()));
    if (batch.isDue()) {
      flush(replay.execution());
    }
    String condition = batch.isQuick() ? Sampler.DIFFERS : watch.conditionForChange(latest);
    if (filter.breakpoints().isEmpty()
        || !filter.breakpoints().get(0).condition().equals(condition)) {
      filter = Filter.at(Breakpoint.everywhere(0, condition));
    }
  }

  /**
   * The stop before this halt, if the tracer can tell. A copy that has not run yet, as at a seam,
   * may remember another.
   */
  private Optional<Stop> lastStop() {
    if (!rules.needsLastStops() || !replay.execution().equals(running)) {
      return Optional.empty();
    }
    return examinee
        .replays()
        .probesOf(running)
        .flatMap(Probes::lastStop)
        .filter(last -> last.at() instanceof Moment || replay.passed().tick() < last.at().tick())
        .map(
            last ->
                new Stop(
                    last.at(),
                    replay.passed(),
                    last.thread(),
                    last.path(),
                    last.line(),
                    examinee.timeOf(replay)));
  }

  void flush(Execution copy) {
    List<Found> changes = new ArrayList<>();
    batch.flush(
        copy,
        (place, row) -> {
          Watch.Reading now = row.get(0);
          if (rules.skipsUndefined() && !now.hasValue()) {
            return;
          }
          if (latest != null && now.differsFrom(latest)) {
            changes.add(new Found(place.at(), place.passed(), place.lastStop(), latest, now));
          }
          latest = now;
        });
    found.accept(changes);
  }
}
