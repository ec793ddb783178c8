package org.urdb.core;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The reverse expression watchpoint: finds the last stop before an expression got its value. */
final class WatchSearch {
  /** How long the automatic mode looks at every stop: about as long as still feels prompt. */
  private static final Duration EXACT_FOR = Duration.ofMillis(500);

  /** However slow the machine, it looks this far: about as far as anyone would step back. */
  private static final int NEAR_TICKS = 100;

  /** And it looks at all of a past this short, so a small program always gets the exact answer. */
  private static final int SHORT_PAST_TICKS = 2000;

  /** The two limits above give way after this many evaluations, each of which needs a copy. */
  private static final int NEAR_EVALUATIONS = 200;

  private final Past past;
  private final Cursor origin;
  private final Moment from;
  private final Watch watch;
  private final Watch.Reading current;

  /** Before this, a call with the same number or an object at the same address is another. */
  private Opening opening;

  private final Map<Position, String> differences = new HashMap<>();
  private Optional<Watch.Outline> outline = Optional.empty();
  private Optional<Watch.Reading> owner = Optional.empty();
  private int evaluations = 1;

  WatchSearch(Past past, Cursor origin, Moment from, Watch watch) {
    this.past = past;
    this.origin = origin;
    this.from = from;
    this.watch = watch;
    current = watch.read(origin.execution());
    opening = Opening.of(watch, past, origin, from);
  }

  /** Has {@link #run} say which parts have changed, or which name was bound to another object. */
  WatchSearch withDifference() {
    owner = watch.caveat().isEmpty() ? watch.owner(origin.execution()) : Optional.empty();
    outline =
        watch
            .outline(origin.execution(), List.of())
            .filter(whole -> whole.kind() != Watch.Outline.Kind.WHOLE);
    return this;
  }

  /**
   * Only the stretch after a change has to be checked for an object's birth, so that comes last.
   */
  Change run(WatchMode mode) {
    Change change = search(mode);
    Optional<Moment> birth =
        Lifetimes.birthOf(past, origin, watch, change.moment().orElse(past.history.first()), from);
    if (birth.isEmpty()) {
      return change;
    }
    opening = Opening.at(birth.get());
    differences.clear();
    Optional<Moment> making = stopBeforeOpening();
    return change.exact() || making.equals(change.moment())
        ? describe(making, change.exact())
        : search(mode);
  }

  private Optional<Moment> stopBeforeOpening() {
    return BackwardSearch.forSteps(past, origin, opening.moment(), Filter.EVERY_STOP).latest();
  }

  private Change search(WatchMode mode) {
    if (mode == WatchMode.BISECT) {
      return bisect(from, mode);
    }
    String condition = watch.conditionForChange(current);
    Filter filter = Filter.at(Breakpoint.everywhere(0, condition));
    BackwardSearch everyStop =
        new BackwardSearch(
            past,
            origin,
            from,
            filter,
            (cursor, match) -> OnTimeline.has(past.engine, cursor.halt()) && differs(cursor));
    long deadline = System.nanoTime() + EXACT_FOR.toNanos();
    Optional<Moment> found =
        everyStop.latestWhile(
            () ->
                !opening.isAfter(everyStop.searchedBackTo())
                    && (mode == WatchMode.EXACT
                        || System.nanoTime() < deadline
                        || isNear(everyStop.searchedBackTo())));
    if (opening.isAfter(everyStop.searchedBackTo())
        && opening.isAfter(found.orElse(past.history.first()))) {
      return describe(stopBeforeOpening(), true);
    }
    return found.isPresent() || everyStop.isExhausted()
        ? describe(found, true)
        : bisect(everyStop.searchedBackTo(), mode);
  }

  private boolean isNear(Moment moment) {
    return evaluations < NEAR_EVALUATIONS
        && (moment.tick() > earlierBy(NEAR_TICKS)
            || opening.isAfter(Moment.startOf(earlierBy(SHORT_PAST_TICKS))));
  }

  private long earlierBy(long ticks) {
    return past.engine.tickAfterUsing(past.engine.usedTicksBefore(from.tick()) - ticks);
  }

  private Change describe(Optional<Moment> found, boolean exact) {
    if (found.isEmpty()) {
      return new Change(found, current.text(), current.text(), "", evaluations, exact);
    }
    Moment moment = found.get();
    if (opening.isAfter(moment)) {
      return new Change(
          found,
          Watch.Reading.ABSENT.text(),
          current.text(),
          "",
          evaluations,
          exact,
          Optional.of(opening.moment()),
          owner.map(Watch.Reading::text).orElse(""));
    }
    boolean needsLook = watch.mayMeetGeneratedCode() || outline.isPresent() || owner.isPresent();
    if (!needsLook && differences.containsKey(moment)) {
      return new Change(found, differences.get(moment), current.text(), "", evaluations, exact);
    }
    Optional<Moment> caller;
    try (Replay replay = past.visit(moment)) {
      caller =
          watch.isInGeneratedCode(replay.execution()) ? statementBehind(replay) : Optional.empty();
      if (caller.isEmpty()) {
        String before =
            differences.containsKey(moment) ? differences.get(moment) : read(replay).text();
        return new Change(
            found,
            before,
            current.text(),
            differenceFrom(replay),
            evaluations,
            exact,
            Optional.empty(),
            reboundAfter(replay));
      }
    }
    return describe(caller, exact);
  }

  /**
   * The caller's latest stop, for a change in generated code. Nothing if the value was no different
   * there, as if it changed and changed back.
   */
  private Optional<Moment> statementBehind(Replay callee) {
    Filter callers =
        Filter.stopsIn(callee.execution().calls().stream().skip(1).toList())
            .in(callee.halt().thread());
    return BackwardSearch.forSteps(past, callee, callee.passed(), callers)
        .latest()
        .filter(
            moment -> {
              try (Replay replay = past.visit(moment)) {
                return differs(replay);
              }
            });
  }

  /**
   * The name that the replay's next statement binds to another object, or empty. It takes the
   * replay to the next stop.
   */
  private String reboundAfter(Replay replay) {
    Optional<Watch.Reading> before = owner.flatMap(any -> watch.owner(replay.execution()));
    if (owner.isEmpty() || owner.equals(before)) {
      return "";
    }
    replay.runToStop(from);
    return watch.owner(replay.execution()).equals(before) ? "" : owner.get().text();
  }

  private String differenceFrom(Replay before) {
    if (outline.isEmpty() || opening.isAfter(before.passed())) {
      return "";
    }
    return watch
        .outline(before.execution(), List.of())
        .map(old -> Difference.between(wholeIn(before, old), wholeIn(origin, outline.get())))
        .orElse("");
  }

  private Difference.Part wholeIn(Cursor cursor, Watch.Outline whole) {
    return new Difference.Part(path -> watch.outline(cursor.execution(), path), List.of(), whole);
  }

  /** The value is current from {@code same} on. Only its own mode promises few evaluations. */
  private Change bisect(Moment same, WatchMode mode) {
    Optional<Moment> found;
    try (Bisection bisection = new Bisection(past, this::differs, mode != WatchMode.BISECT)) {
      found = bisection.before(same, Math.max(1, from.tick() - same.tick()));
    }
    return describe(found, false);
  }

  private boolean differs(Cursor cursor) {
    Watch.Reading reading = read(cursor);
    boolean differs = reading.differsFrom(current);
    if (differs) {
      differences.put(cursor.halt().at(), reading.text());
    }
    return differs;
  }

  private Watch.Reading read(Cursor cursor) {
    if (cursor.halt().at() instanceof Moment moment && opening.isAfter(moment)) {
      return Watch.Reading.ABSENT;
    }
    evaluations++;
    return watch.read(cursor.execution());
  }
}
