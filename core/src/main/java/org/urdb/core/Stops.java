package org.urdb.core;

import java.util.List;
import java.util.Map;

/**
 * What stops a program that is let run, in either direction.
 *
 * @param watches data breakpoints, by ids that no breakpoint has
 * @param raised whether to stop wherever an exception is raised
 * @param fatal whether to stop at an uncaught error or a fatal signal
 * @param exit whether to stop as the program ends
 */
public record Stops(
    List<Breakpoint> breakpoints,
    Map<Integer, Watch> watches,
    boolean raised,
    boolean fatal,
    boolean exit) {
  boolean hasPlaces() {
    return !breakpoints.isEmpty() || !watches.isEmpty();
  }

  Stops with(List<Breakpoint> others) {
    return new Stops(others, watches, raised, fatal, exit);
  }
}
