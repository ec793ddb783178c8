package org.urdb.core;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Finds where a reverse step lands. */
final class StepsBack {
  private final Past past;
  private final Map<Moment, Step> made = new HashMap<>();

  StepsBack(Past past) {
    this.past = past;
  }

  void remember(Step step) {
    made.put(step.to(), step);
  }

  List<Step> remembered() {
    return List.copyOf(made.values());
  }

  /** The latest earlier match in the filter's thread, or else the stop that started that thread. */
  Optional<Moment> find(Cursor origin, Moment from, Filter filter) {
    Step step = filter.concerns(origin.halt()) ? made.get(from) : null;
    if (step != null && step.isLatestFor(filter) && !step.from().isBefore(past.history.first())) {
      return Optional.of(step.from());
    }
    past.requireOnTimeline(origin.halt());
    return BackwardSearch.forSteps(past, origin, from, filter)
        .latest()
        .or(
            () ->
                origin.execution().threads().stream()
                    .filter(each -> each.id() == filter.thread() && each.id() != Halt.MAIN_THREAD)
                    .findFirst()
                    .flatMap(thread -> stopBefore(past, thread.birth(), origin, from)));
  }

  /** The stop of the statement that made a system call, such as the one that starts a thread. */
  static Optional<Moment> stopBefore(
      Past past, LiveThread.Birth birth, Cursor origin, Moment from) {
    Filter filter =
        birth.call() == 0
            ? Filter.EVERY_STOP
            : Filter.stopsIn(List.of(birth.call())).in(birth.starter());
    Moment afterwards = Moment.startOf(birth.tick() + 1);
    return new BackwardSearch(
            past,
            origin,
            afterwards.isBefore(from) ? afterwards : from,
            filter,
            (cursor, match) ->
                match.endsStep()
                    && filter.concerns(cursor.halt())
                    && cursor.halt().progress() <= birth.progress())
        .latest();
  }
}
