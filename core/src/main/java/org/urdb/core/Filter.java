package org.urdb.core;

import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The positions that a move or a search is interested in. Zero stands for no call.
 *
 * @param calls any stop made in one of these
 * @param returnOf the return of this call to a caller that makes stops
 * @param openingOf the first stop of this call
 * @param raised wherever an exception is raised
 * @param thread the one that the parts about stops and calls concern
 */
public record Filter(
    boolean everyStop,
    Set<Long> calls,
    long returnOf,
    long openingOf,
    List<Breakpoint> breakpoints,
    boolean raised,
    long thread) {
  public static final long ANY_THREAD = 0;
  public static final Filter NONE = stopsIn(Set.of());
  static final Filter EVERY_STOP = new Filter(true, Set.of(), 0, 0, List.of(), false);

  /** For any thread. */
  public Filter(
      boolean everyStop,
      Set<Long> calls,
      long returnOf,
      long openingOf,
      List<Breakpoint> breakpoints,
      boolean raised) {
    this(everyStop, calls, returnOf, openingOf, breakpoints, raised, ANY_THREAD);
  }

  static Filter stopsIn(Collection<Long> calls) {
    return new Filter(false, Set.copyOf(calls), 0, 0, List.of(), false);
  }

  static Filter openingOf(long call) {
    return new Filter(false, Set.of(), 0, call, List.of(), false);
  }

  Filter orReturnOf(long call) {
    return new Filter(everyStop, calls, call, openingOf, breakpoints, raised, thread);
  }

  Filter orEveryStop() {
    return new Filter(true, calls, returnOf, openingOf, breakpoints, raised, thread);
  }

  Filter in(long thread) {
    return new Filter(everyStop, calls, returnOf, openingOf, breakpoints, raised, thread);
  }

  boolean concerns(Halt halt) {
    return thread == ANY_THREAD || thread == halt.thread();
  }

  Filter or(List<Breakpoint> breakpoints, boolean raised) {
    return new Filter(everyStop, calls, returnOf, openingOf, breakpoints, raised, thread);
  }

  Filter without(long call) {
    Set<Long> rest = new HashSet<>(calls);
    rest.remove(call);
    return new Filter(
        everyStop, rest, returnOf == call ? 0 : returnOf, openingOf, breakpoints, raised, thread);
  }
}
