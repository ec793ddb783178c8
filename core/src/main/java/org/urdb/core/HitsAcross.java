package org.urdb.core;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Finds the nearest hit in the pasts of all processes, from the user's time. */
final class HitsAcross {
  /** A hit in one process. */
  record Found(FollowedProcess process, Hit hit, long time) {}

  private final List<FollowedProcess> others;
  private final FollowedProcess current;
  private final long now;

  HitsAcross(List<FollowedProcess> all, FollowedProcess current, long now) {
    others = all.stream().filter(each -> !each.equals(current) && !each.isRunning()).toList();
    this.current = current;
    this.now = now;
  }

  Optional<Found> latest() {
    Optional<Found> best = found(current, current.timeline().hits.latest(current.host().stops()));
    if (!others.isEmpty()) {
      current.earlierHit.remember(current.timeline().chronology.here(), best);
    }
    List<FollowedProcess> latestFirst =
        others.stream()
            .sorted(Comparator.comparingLong(each -> -each.timeline().chronology.present()))
            .toList();
    for (FollowedProcess each : latestFirst) {
      Chronology times = each.timeline().chronology;
      if (times.first() <= now && (best.isEmpty() || best.get().time() < times.present())) {
        Optional<Found> own = each.earlierHit.at(now, () -> latestIn(each));
        best =
            own.isPresent() && (best.isEmpty() || best.get().time() < own.get().time())
                ? own
                : best;
      }
    }
    return best;
  }

  private Optional<Found> latestIn(FollowedProcess other) {
    // A stop that is still to be reported is in the future.
    return found(
        other, other.timeline().hits.latestBy(now, !other.hasNews(), other.host().stops()));
  }

  /** Leaves the processes anywhere, and prints the log points that are passed on the way. */
  Optional<Found> next(Filter step) {
    Moment origin = current.timeline().moment();
    boolean isContinue = step.equals(Filter.NONE);
    Optional<Found> best = nextIn(current, step);
    if (isContinue) {
      current.laterHit.remember(now, best);
    }
    for (FollowedProcess each : others) {
      Chronology times = each.timeline().chronology;
      if (times.present() > now && (best.isEmpty() || times.first() < best.get().time())) {
        Supplier<Optional<Found>> search =
            () -> {
              times.goTo(now);
              return nextIn(each, step);
            };
        Optional<Found> own = isContinue ? each.laterHit.at(now, search) : search.get();
        best =
            own.isPresent() && (best.isEmpty() || own.get().time() < best.get().time())
                ? own
                : best;
      }
    }
    Optional<Found> landing = best;
    printLogPoints(current, () -> current.timeline().restore(origin), landing);
    others.forEach(
        each -> printLogPoints(each, () -> each.timeline().chronology.goTo(now), landing));
    return best;
  }

  private Optional<Found> nextIn(FollowedProcess process, Filter step) {
    Timeline timeline = process.timeline();
    Stops all = process.host().stops();
    Stops stops = all.with(all.breakpoints().stream().filter(each -> !each.logs()).toList());
    Optional<Landing> landing = Optional.empty();
    if (timeline.chronology.first() > now) {
      landing =
          step.everyStop()
              ? Optional.of(Landing.of(Landing.Reason.STEP))
              : timeline.hits.atFirstStop(stops);
    }
    landing = landing.or(() -> timeline.hits.next(step, stops, timeline.present()));
    for (; landing.isPresent(); landing = timeline.hits.next(step, stops, timeline.present())) {
      boolean isUnreported = process.hasNews() && timeline.moment().equals(timeline.present());
      long time = timeline.chronology.here();
      if (!isUnreported
          && process.shows(landing.get(), false)
          && (process.equals(current) || time > now)) {
        return Optional.of(new Found(process, new Hit(timeline.moment(), landing.get()), time));
      }
    }
    return Optional.empty();
  }

  private void printLogPoints(
      FollowedProcess process, Runnable goToStart, Optional<Found> landing) {
    Timeline timeline = process.timeline();
    List<Breakpoint> logPoints =
        process.host().stops().breakpoints().stream().filter(Breakpoint::logs).toList();
    long until = landing.map(Found::time).orElse(Long.MAX_VALUE);
    if (logPoints.isEmpty() || timeline.chronology.first() > until) {
      return;
    }
    timeline.chronology.goTo(until);
    Moment end =
        landing
            .filter(each -> each.process().equals(process))
            .map(each -> each.hit().moment())
            .orElse(timeline.moment());
    goToStart.run();
    Stops stops = Stops.only(logPoints);
    if (timeline.chronology.first() > now) {
      timeline.hits.atFirstStop(stops);
    }
    while (timeline.moment().isBefore(end)) {
      timeline.hits.next(Filter.NONE, stops, end);
    }
  }

  private Optional<Found> found(FollowedProcess process, Optional<Hit> hit) {
    return hit.map(
        each ->
            new Found(
                process,
                each,
                others.isEmpty() ? 0 : process.timeline().chronology.of(each.moment())));
  }
}
