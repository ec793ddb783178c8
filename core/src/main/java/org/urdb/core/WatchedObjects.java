package org.urdb.core;

import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;

/**
 * Knows when each watched object lived, so that a data breakpoint ignores other objects at the same
 * address.
 */
final class WatchedObjects {
  /** The object is known to be there from {@code first} to {@code last}, and not beyond an end. */
  private static final class Life {
    Moment first;
    Moment last;
    boolean firstIsBirth;
    Optional<Moment> death = Optional.empty();
  }

  private final Past past;
  private final Map<Watch, Life> lives = new WeakHashMap<>();

  WatchedObjects(Past past) {
    this.past = past;
  }

  void add(Watch watch, Cursor there, Moment moment) {
    if (Lifetimes.canTrack(past, there, watch) || watch.followsStack()) {
      Life life = new Life();
      life.last = moment;
      life.firstIsBirth = watch.followsStack();
      life.first = life.firstIsBirth ? Opening.of(watch, past, there, moment).moment() : moment;
      lives.put(watch, life);
    }
  }

  /** Whether it is known, with no replay, to have died by then. */
  boolean hasDied(Watch watch, Moment moment) {
    return lives.containsKey(watch)
        && lives.get(watch).death.filter(death -> !moment.isBefore(death)).isPresent();
  }

  /** Whether all that has stopped the program here is a change to some other object. */
  boolean concernsOnlyOtherObjects(Landing landing, Stops stops, Moment moment) {
    return landing.reason() == Landing.Reason.WATCH
        && landing.breakpoints().stream().noneMatch(id -> isAlive(stops.watches().get(id), moment));
  }

  private boolean isAlive(Watch watch, Moment moment) {
    Life life = lives.get(watch);
    if (life == null) {
      return true;
    }
    if (life.last.isBefore(moment) && life.death.isEmpty()) {
      life.death =
          watch.followsStack()
              ? afterCall(watch, life.last)
              : Lifetimes.turnover(past, watch, life.last, moment, false);
      life.last = moment;
    }
    if (moment.isBefore(life.first) && !life.firstIsBirth) {
      Optional<Moment> birth = Lifetimes.turnover(past, watch, moment, life.first, true);
      life.firstIsBirth = birth.isPresent();
      life.first = birth.orElse(moment);
    }
    return !moment.isBefore(life.first) && !hasDied(watch, moment);
  }

  /** The first stop after its call, which was running at that moment, if there has been one. */
  private Optional<Moment> afterCall(Watch watch, Moment running) {
    Moment closing = Lifetimes.closingOf(past, running, watch);
    if (closing.equals(past.history.present())) {
      return Optional.empty();
    }
    try (Replay replay = past.visit(closing)) {
      replay.runToStop(past.history.present());
      return Optional.of(replay.passed());
    }
  }

  /** The latest change to its object before {@code from}, where the origin stands. */
  Optional<Moment> lastChange(Watch watch, Cursor origin, Moment from) {
    if (isAlive(watch, from)) {
      return new WatchSearch(past, origin, from, watch).run(WatchMode.AUTO).moment();
    }
    return lives
        .get(watch)
        .death
        .filter(any -> hasDied(watch, from))
        .flatMap(death -> BackwardSearch.forSteps(past, origin, death, Filter.EVERY_STOP).latest())
        .flatMap(
            lastStop -> {
              try (Replay replay = past.visit(lastStop)) {
                return new WatchSearch(past, replay, lastStop, watch).run(WatchMode.AUTO).moment();
              }
            });
  }
}
