package org.urdb.core.commands;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.urdb.core.DebugException;

/** The commands that the real process was given, and the stops that are known so far. */
final class CommandHistory {
  private record Function(String path, String name) {}

  /** It only weighs checkpoints against each other. */
  private static final long NANOS_OF_A_STEP = 1_000_000;

  private final List<Leg> legs = new ArrayList<>();

  /** Equal stops are kept once, since a loop makes millions. */
  private final Map<Stop, Stop> distinct = new HashMap<>();

  private final Map<Function, Integer> lowestLines = new HashMap<>();
  private long count;

  CommandHistory(Stop first) {
    legs.add(new Leg(0, noted(first.opening(true))));
  }

  Leg legOf(long tick) {
    return legs.get((int) (tick / Leg.TICKS));
  }

  Leg lastLeg() {
    return legs.get(legs.size() - 1);
  }

  long present() {
    return lastLeg().lastTick();
  }

  Stop at(long tick) {
    return legOf(tick).at(tick);
  }

  /** The stop after the last that is known of this leg. */
  void add(Leg leg, Stop stop) {
    if (++count > Leg.MOST_STOPS) {
      throw new DebugException("The run has more stops than URDB can count at a prompt.");
    }
    leg.stops.add(noted(stop.following(leg.at(leg.lastTick()))));
  }

  void addLeap(Leap leap, Stepper.Landing landing, long nanos) {
    Leg leg = lastLeg();
    leg.leap = leap;
    leg.leapTick = leg.lastTick();
    leg.endsInPause = landing.isPause();
    leg.next = new Leg(leg.start + Leg.TICKS, noted(landing.stop().opening(false)));
    leg.leapNanos = nanos;
    legs.add(leg.next);
  }

  /** The stop after the last that is known of this leg has proved to be its landing. */
  void finishExpanding(Leg leg, Stop landing) {
    leg.isExpanded = true;
    leg.next.stops.set(0, noted(landing.following(leg.at(leg.lastTick()))));
  }

  private Stop noted(Stop stop) {
    return distinct.computeIfAbsent(
        stop,
        any -> {
          lowestLines.merge(functionOf(stop), stop.line().number(), Math::min);
          return stop;
        });
  }

  /** A call begins at its function's lowest line, so a stop on any other is not its first. */
  boolean isPastFirstLine(Stop stop) {
    return stop.line().number() > lowestLines.get(functionOf(stop));
  }

  private static Function functionOf(Stop stop) {
    return new Function(stop.line().path(), stop.function());
  }

  /** For each of these ticks, which are in order: roughly how long a copy takes to get there. */
  long[] nanosUpTo(List<Long> ticks) {
    long[] nanos = new long[ticks.size()];
    long beforeLeg = 0;
    Leg leg = legs.get(0);
    for (int i = 0; i < nanos.length; i++) {
      for (; !leg.equals(legOf(ticks.get(i))); leg = leg.next) {
        beforeLeg += leg.stops.size() * NANOS_OF_A_STEP + leg.leapNanos;
      }
      nanos[i] = beforeLeg + (ticks.get(i) - leg.start) * NANOS_OF_A_STEP;
    }
    return nanos;
  }

  /** How many known stops come before this tick. */
  long stopsBefore(long tick) {
    return legs.stream()
        .takeWhile(leg -> leg.start < tick)
        .mapToLong(leg -> Math.min(leg.stops.size(), tick - leg.start))
        .sum();
  }

  /** The reverse. */
  long tickAfter(long stops) {
    long left = stops;
    for (Leg leg : legs) {
      if (left < leg.stops.size()) {
        return leg.start + left;
      }
      left -= leg.stops.size();
    }
    return present() + 1 + left;
  }
}
