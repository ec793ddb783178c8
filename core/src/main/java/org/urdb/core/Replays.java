package org.urdb.core;

import java.util.Iterator;
import java.util.Optional;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/** The past of one timeline, for questions about it. Nothing here moves the user. */
public final class Replays {
  /** From the first stop of a call or an object to its last, or as much as there is of the run. */
  public record Life(Moment first, Moment last) {}

  private final Past past;
  private final Present present;

  /** {@code present} is null for a thread that must keep off the real process. */
  Replays(Past past, Present present) {
    this.past = past;
    this.present = present;
  }

  public Moment first() {
    return past.history.first();
  }

  public Moment present() {
    return past.history.present();
  }

  /** Whether nothing has been forgotten. */
  public boolean isWhole() {
    return past.history.isWhole();
  }

  /** Whether the user changed the program at this moment. */
  public boolean wasEditedAt(Position position) {
    return position instanceof Moment moment && past.history.edits.contains(moment);
  }

  /** Whether other threads than the main one have run, and have no past. */
  public boolean leavesOutThreads() {
    return past.engine.holdsThreads()
        && past.history.waypoints().stream().anyMatch(Waypoint::shared);
  }

  /** Whether samplers may use the tracer, and objects are told apart. */
  public boolean hasProbes() {
    return past.engine.replaysFreely();
  }

  public Optional<Probes> probesOf(Execution execution) {
    return past.probesOf(execution);
  }

  /** If the moment is the start of a tick, it stands as soon after as it can. */
  public Replay open(Moment moment) {
    return past.visit(moment);
  }

  public <T> T at(Moment moment, Function<Replay, T> look) {
    try (Replay replay = open(moment)) {
      return look.apply(replay);
    }
  }

  /** For a look that leaves the execution as it is. */
  public <T> T atPresent(Function<Cursor, T> look) {
    return present == null || present.hasEnded() ? at(present(), look::apply) : look.apply(present);
  }

  public Stretches between(Moment from, Moment to) {
    return Stretches.between(past, from, to);
  }

  /** Counts the way to a position that a replay has met after {@code passed}. */
  public Moment locate(Position position, Moment passed) {
    return past.locate(position, passed);
  }

  /** Where a replay is. One that is at a return to a library is first taken to the next stop. */
  public Moment momentOf(Replay replay) {
    return past.endOfSearchBy(replay);
  }

  /** The time of the replay's halt, as {@link Chronology} defines it. */
  public long timeOf(Replay replay) {
    return Math.max(past.history.timeOf(replay.passed()), replay.execution().timeOfInput());
  }

  /**
   * The latest of the filter's stops before the replay's halt. The replay may be taken a little
   * further.
   */
  public Optional<Moment> latestStop(Replay replay, Filter filter) {
    return BackwardSearch.forSteps(past, replay, past.endOfSearchBy(replay), filter).latest();
  }

  /** The latest of the filter's stops before that moment. */
  public Optional<Moment> stopBefore(Moment moment, Filter filter) {
    return at(moment, replay -> latestStop(replay, filter));
  }

  /** The thread that makes the stop after that moment, which is in the past. */
  public long threadAfter(Moment moment) {
    try (Replay replay = open(moment)) {
      replay.runToStop(present());
      return replay.halt().thread();
    }
  }

  public Change lastChange(Watch watch, Moment from) {
    return at(from, replay -> new WatchSearch(past, replay, from, watch).run(WatchMode.AUTO));
  }

  /** The life of the call or object that a watch was bound to at that moment. */
  public Life lifeOf(Watch watch, Moment moment) {
    try (Replay replay = open(moment)) {
      if (!Lifetimes.canTrack(past, replay, watch)) {
        return new Life(
            Opening.of(watch, past, replay, moment).moment(),
            Lifetimes.closingOf(past, moment, watch));
      }
    }
    return new Life(
        Lifetimes.turnover(past, watch, first(), moment, true).orElse(first()),
        Lifetimes.turnover(past, watch, moment, present(), false)
            .map(death -> stopBefore(death, Filter.EVERY_STOP).orElse(moment).orLater(moment))
            .orElse(present()));
  }

  /** What the process has printed up to the present, latest first. */
  public Stream<Printed> printed() {
    Iterator<Printed> pieces =
        atPresent(cursor -> past.engine.printedBy(cursor.execution()))
            .orElseThrow(
                () ->
                    new DebugException("Only the live engine knows which statement printed what."));
    return StreamSupport.stream(
            Spliterators.spliteratorUnknownSize(pieces, Spliterator.ORDERED), false)
        .takeWhile(piece -> piece.tick() >= first().tick());
  }

  /** The stop of the statement that printed it, or the latest before it where a library did. */
  public Optional<Moment> stopThatPrinted(Printed piece) {
    LiveThread.Birth call =
        new LiveThread.Birth(piece.thread(), piece.call(), piece.tick(), piece.progress() - 1);
    return atPresent(cursor -> StepsBack.stopBefore(past, call, cursor, present()));
  }
}
