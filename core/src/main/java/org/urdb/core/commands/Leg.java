package org.urdb.core.commands;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A part of the command history: any number of steps, which count as one command, and then a leap.
 * Its stops have one tick each, from {@code start} on.
 */
final class Leg {
  /** The ticks that a leg has. Those after its last stop stay unused. */
  static final long TICKS = 1L << 36;

  /** Each takes four bytes of the adapter's memory. */
  static final int MOST_STOPS = 200_000_000;

  final long start;

  /** The first is where the leg before has landed. */
  final List<Stop> stops = new ArrayList<>();

  /** Null while this is the last leg, as is {@link #next}. */
  Leap leap;

  Leg next;

  /** The tick at which the leap was made. */
  long leapTick = Long.MAX_VALUE;

  boolean endsInPause;

  /** How long the leap took. */
  long leapNanos;

  /** Whether all stops inside the leap are known. */
  boolean isExpanded;

  /** Where the leap has landed, before any edit. Null until they have been needed. */
  Map<String, String> variablesAtLanding;

  /** Why the stops inside the leap may not be quite as they were. */
  Optional<String> doubt = Optional.empty();

  Leg(long start, Stop first) {
    this.start = start;
    stops.add(first);
  }

  /** Of the latest stop that is known. */
  long lastTick() {
    return start + stops.size() - 1;
  }

  Stop at(long tick) {
    return stops.get((int) (tick - start));
  }

  Stop landing() {
    return next.stops.get(0);
  }

  /** Whether no stop inside the leap would end the other one. */
  boolean isPassedBy(Leap other) {
    return leap.isCoveredBy(other, landing());
  }
}
