package org.urdb.core;

import java.util.Optional;
import java.util.function.Supplier;
import org.urdb.core.HitsAcross.Found;

/**
 * Remembers one process's nearest hit in one direction. It stays the nearest until the user passes
 * it, so a move among many processes needs a new search only in the one where it begins.
 */
final class NearestHit {
  /** All that an answer depends on, besides the time. */
  private record Premises(Stops stops, Moment first, Moment present, long time, boolean hasNews) {}

  private final FollowedProcess process;
  private final boolean isForwards;
  private Premises premises;
  private Optional<Found> hit;

  /** The answer holds from the first of these times on, until just before the second. */
  private long from;

  private long until;

  NearestHit(FollowedProcess process, boolean isForwards) {
    this.process = process;
    this.isForwards = isForwards;
  }

  /** {@code search} finds the latest hit by that time, or the first after it. */
  Optional<Found> at(long time, Supplier<Optional<Found>> search) {
    boolean isKnown = premisesNow().equals(premises) && from <= time && time < until;
    return isKnown ? hit : remember(time, search.get());
  }

  /** For a search that began at a moment with this time. */
  Optional<Found> remember(long time, Optional<Found> found) {
    Premises now = premisesNow();
    // Whether a watched value has changed depends on where the search begins.
    premises = now.stops().watches().isEmpty() ? now : null;
    hit = found;
    from = isForwards ? time : found.map(Found::time).orElse(Long.MIN_VALUE);
    until = isForwards ? found.map(Found::time).orElse(Long.MAX_VALUE) : time;
    return found;
  }

  private Premises premisesNow() {
    Timeline timeline = process.timeline();
    return new Premises(
        process.host().stops(),
        timeline.first(),
        timeline.present(),
        timeline.chronology.present(),
        process.hasNews());
  }
}
