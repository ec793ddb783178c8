package org.urdb.core;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * What stops a program that is let run, in either direction.
 *
 * @param watches data breakpoints, by ids that no breakpoint has
 * @param raised whether to stop wherever an exception is raised
 * @param fatal whether to stop at an uncaught error or a fatal signal
 * @param exit whether to stop as the program ends
 * @param failedTests whether to stop where a test fails
 */
public record Stops(
    List<Breakpoint> breakpoints,
    Map<Integer, Watch> watches,
    boolean raised,
    boolean fatal,
    boolean exit,
    boolean failedTests) {
  /** Failed tests do not stop it. */
  public Stops(
      List<Breakpoint> breakpoints,
      Map<Integer, Watch> watches,
      boolean raised,
      boolean fatal,
      boolean exit) {
    this(breakpoints, watches, raised, fatal, exit, false);
  }

  /** These breakpoints, and nothing else. */
  public static Stops only(List<Breakpoint> breakpoints) {
    return new Stops(breakpoints, Map.of(), false, false, false);
  }

  boolean hasPlaces() {
    return !breakpoints.isEmpty() || !watches.isEmpty();
  }

  Stops without(Predicate<Watch> unwanted) {
    Map<Integer, Watch> rest = new LinkedHashMap<>(watches);
    rest.values().removeIf(unwanted);
    return new Stops(breakpoints, rest, raised, fatal, exit, failedTests);
  }

  Stops with(List<Breakpoint> others) {
    return new Stops(others, watches, raised, fatal, exit, failedTests);
  }
}
