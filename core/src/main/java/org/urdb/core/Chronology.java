package org.urdb.core;

import java.util.Optional;
import java.util.OptionalLong;

/**
 * Gives the moments of one timeline their times, which order them among those of other processes.
 *
 * <p>A moment has the time at which its process last took input or was last let run. So whatever
 * has caused a stop has an earlier time than that stop.
 */
final class Chronology {
  private final Past past;
  private final History history;
  private final Traveller traveller;

  Chronology(Past past, Traveller traveller) {
    this.past = past;
    this.traveller = traveller;
    history = past.history;
  }

  long first() {
    return history.timeOf(history.first());
  }

  long present() {
    return history.timeOf(history.present());
  }

  /** The time of the moment that the user is at. */
  long here() {
    Moment moment = traveller.moment();
    return history.isKnown(moment) ? history.timeOf(moment) : of(moment, traveller.cursor());
  }

  /** The same, but unless it is wanted {@code exactly}, without asking the process. */
  long here(boolean exactly) {
    return exactly ? here() : history.timeOf(traveller.moment());
  }

  long of(Moment moment) {
    if (history.isKnown(moment)) {
      return history.timeOf(moment);
    }
    try (Replay replay = past.visit(moment)) {
      return of(moment, replay);
    }
  }

  private long of(Moment moment, Cursor there) {
    return Math.max(history.timeOf(moment), there.execution().timeOfInput());
  }

  /** Goes to where the process was at that time: its latest stop, or where it was held. */
  void goTo(long time) {
    traveller.goTo(history.present());
    if (time >= present()) {
      return;
    }
    Optional<Moment> stop =
        time < first() ? Optional.empty() : history.heldAt(time).or(() -> latestStopBy(time));
    traveller.goTo(stop.orElse(history.first()));
  }

  private Optional<Moment> latestStopBy(long time) {
    return new BackwardSearch(
            past,
            traveller.cursor(),
            boundOf(time),
            Filter.EVERY_STOP,
            (cursor, match) -> match.endsStep() && cursor.execution().timeOfInput() <= time)
        .latest();
  }

  /**
   * All moments up to that time are before this one, and so are a few later ones, which {@link
   * Execution#timeOfInput} tells apart. The process was running at that time.
   */
  Moment boundOf(long time) {
    Moment start = history.lastKnownBy(time);
    Moment end = history.knownAfter(start);
    // Stop short of the waypoint. There a replay may change to another copy, which has not been
    // given awaitTime.
    long lastTick = Math.min(end.tick(), history.after(start).approach().tick()) - 1;
    try (Replay replay = past.visit(start)) {
      replay.execution().awaitTime(time);
      replay.runTo(Moment.startOf(lastTick));
      OptionalLong tick = replay.execution().tickPastTime();
      return tick.isPresent() && tick.getAsLong() < end.tick()
          ? Moment.startOf(tick.getAsLong() + 1)
          : end;
    }
  }
}
