package org.urdb.core.commands;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.urdb.core.Cancelled;
import org.urdb.core.Host;

/**
 * Finds the stops inside a leap, by stepping a copy through it. The leap has ended at the first
 * stop that has the landing's place and variables.
 */
final class Expansion {
  private static final int FIRST_STRIDE = 64;
  private static final int GROWTH = 4;

  /** Each stride leaves a checkpoint, so a step back has to repeat about this much at most. */
  private static final Duration LONG_STRIDE = Duration.ofMillis(100);

  private static final Duration NOTICED = Duration.ofSeconds(2);

  /** A breakpoint may be on any of a line's statements, and the ones before it may make calls. */
  private static final int STOPS_OF_ONE_LINE = 64;

  private final CommandHistory history;
  private final Copies copies;
  private final Host host;
  private int stride = FIRST_STRIDE;
  private boolean hasExplained;

  Expansion(CommandHistory history, Copies copies, Host host) {
    this.history = history;
    this.copies = copies;
    this.host = host;
  }

  void finish(Leg leg) {
    long began = System.nanoTime();
    while (!leg.isExpanded) {
      advance(leg);
      if (!hasExplained && System.nanoTime() - began > NOTICED.toNanos()) {
        hasExplained = true;
        host.notice(
            "The debugger did not count the lines that it ran at full speed, so URDB is stepping through them once. Pause ends that.");
      }
    }
  }

  /** Finds at least one more stop, or that there is none. */
  void advance(Leg leg) {
    if (host.interrupted()) {
      throw new Cancelled();
    }
    host.progress((double) leg.start / Math.max(1, history.present()));
    if (leg.lastTick() == leg.leapTick) {
      stride = FIRST_STRIDE;
    }
    List<Stop> found = new ArrayList<>();
    Stepper scout = copies.takeAt(leg.lastTick());
    try {
      Optional<Astray> astray = scout(leg, scout, found);
      if (findLanding(leg, found)) {
        return;
      }
      Stop last = found.isEmpty() ? null : found.get(found.size() - 1);
      if (astray.isPresent() || last.kind() != Stop.Kind.LINE) {
        throw astray.orElseGet(() -> Astray.between(last, leg.landing()));
      }
      found.forEach(stop -> history.add(leg, stop));
      copies.giveBack(scout, leg.lastTick());
      scout = null;
      copies.keep(leg.lastTick());
    } finally {
      if (scout != null) {
        scout.close();
      }
    }
  }

  /** Going astray is no fault if that was beyond the landing. */
  private Optional<Astray> scout(Leg leg, Stepper scout, List<Stop> found) {
    long began = System.nanoTime();
    try {
      scout.step(
          stride, stop -> found.add(stop) && (leg.endsInPause || !stop.isAtPlaceOf(leg.landing())));
    } catch (Astray astray) {
      return Optional.of(astray);
    }
    long took = Math.max(1, System.nanoTime() - began);
    stride = (int) Math.max(1, stride * Math.min(GROWTH, (double) LONG_STRIDE.toNanos() / took));
    return Optional.empty();
  }

  /** If it is among the stops, this finishes the leg. */
  private boolean findLanding(Leg leg, List<Stop> found) {
    if (found.stream().noneMatch(leg.landing()::isAtPlaceOf)) {
      return false;
    }
    Map<String, String> wanted = variablesAtLanding(leg);
    try (Stepper probe = copies.at(leg.lastTick()).fork()) {
      OptionalInt landing =
          leg.endsInPause
              ? amongAll(leg, found, probe, wanted)
              : OptionalInt.of(atOrJustAfterLast(leg, found, probe, wanted));
      landing.ifPresent(
          index -> {
            found.subList(0, index).forEach(stop -> history.add(leg, stop));
            history.finishExpanding(leg, found.get(index));
          });
      return landing.isPresent();
    }
  }

  /** A pause can come in any turn of a loop. */
  private OptionalInt amongAll(
      Leg leg, List<Stop> found, Stepper probe, Map<String, String> wanted) {
    for (int index = 0, made = 0; index < found.size(); index++) {
      if (found.get(index).isAtPlaceOf(leg.landing())) {
        probe.step(index + 1 - made, any -> true);
        made = index + 1;
        if (probe.variables().equals(wanted)) {
          leg.doubt = probe.doubt();
          return OptionalInt.of(index);
        }
      }
    }
    return OptionalInt.empty();
  }

  private int atOrJustAfterLast(
      Leg leg, List<Stop> found, Stepper probe, Map<String, String> wanted) {
    int first = found.size() - 1;
    probe.step(found.size(), any -> true);
    Map<String, String> seen = probe.variables();
    leg.doubt = probe.doubt();
    if (seen.equals(wanted)) {
      return first;
    }
    if (landsLaterInLine(leg, found, probe, wanted)) {
      return found.size() - 1;
    }
    leg.doubt = Optional.of(differenceBetween(seen, wanted, leg.landing()));
    return first;
  }

  private static boolean landsLaterInLine(
      Leg leg, List<Stop> found, Stepper probe, Map<String, String> wanted) {
    Stop landing = leg.landing();
    try {
      for (int more = 0; landing.kind() == Stop.Kind.LINE && more < STOPS_OF_ONE_LINE; more++) {
        probe.step(1, found::add);
        Stop stop = found.get(found.size() - 1);
        if (stop.isAtPlaceOf(landing) && probe.variables().equals(wanted)) {
          return true;
        }
        if (!stop.isAtPlaceOf(landing) && stop.depth() <= landing.depth()) {
          break;
        }
      }
    } catch (Astray beyondPresent) {
      // Then the first was the landing.
    }
    return false;
  }

  private static String differenceBetween(
      Map<String, String> seen, Map<String, String> wanted, Stop landing) {
    String name =
        wanted.keySet().stream()
            .filter(each -> !wanted.get(each).equals(seen.get(each)))
            .findFirst()
            .orElse("another variable");
    return "at %s, %s was %s, but came out as %s"
        .formatted(
            landing.inWords(),
            name,
            wanted.getOrDefault(name, "not defined"),
            seen.getOrDefault(name, "something else"));
  }

  Map<String, String> variablesAtLanding(Leg leg) {
    if (leg.variablesAtLanding == null) {
      try (Stepper look = copies.at(leg.next.start).fork()) {
        leg.variablesAtLanding = look.variables();
      }
    }
    return leg.variablesAtLanding;
  }
}
