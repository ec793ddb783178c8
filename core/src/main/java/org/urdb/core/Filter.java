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
 * @param ends the return of any of these calls, in any thread and to any caller
 */
public record Filter(
    boolean everyStop,
    Set<Long> calls,
    long returnOf,
    long openingOf,
    List<Breakpoint> breakpoints,
    boolean raised,
    long thread,
    Set<Long> ends) {
  public static final long ANY_THREAD = 0;
  public static final Filter NONE = stopsIn(Set.of());
  public static final Filter EVERY_STOP = new Filter(true, Set.of(), 0, 0, List.of(), false);

  /** With no ends. */
  public Filter(
      boolean everyStop,
      Set<Long> calls,
      long returnOf,
      long openingOf,
      List<Breakpoint> breakpoints,
      boolean raised,
      long thread) {
    this(everyStop, calls, returnOf, openingOf, breakpoints, raised, thread, Set.of());
  }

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

  public static Filter at(Breakpoint breakpoint) {
    return NONE.or(List.of(breakpoint), false);
  }

  public static Filter stopsIn(Collection<Long> calls) {
    return new Filter(false, Set.copyOf(calls), 0, 0, List.of(), false);
  }

  static Filter openingOf(long call) {
    return new Filter(false, Set.of(), 0, call, List.of(), false);
  }

  Filter orReturnOf(long call) {
    return new Filter(everyStop, calls, call, openingOf, breakpoints, raised, thread, ends);
  }

  public Filter orEndOf(Collection<Long> awaited) {
    return new Filter(
        everyStop, calls, returnOf, openingOf, breakpoints, raised, thread, Set.copyOf(awaited));
  }

  Filter orEveryStop() {
    return new Filter(true, calls, returnOf, openingOf, breakpoints, raised, thread, ends);
  }

  public Filter in(long thread) {
    return new Filter(everyStop, calls, returnOf, openingOf, breakpoints, raised, thread, ends);
  }

  boolean concerns(Halt halt) {
    return thread == ANY_THREAD || thread == halt.thread();
  }

  public Filter or(List<Breakpoint> breakpoints, boolean raised) {
    return new Filter(everyStop, calls, returnOf, openingOf, breakpoints, raised, thread, ends);
  }

  Filter without(long call) {
    Set<Long> rest = new HashSet<>(calls);
    rest.remove(call);
    return new Filter(
        everyStop,
        rest,
        returnOf == call ? 0 : returnOf,
        openingOf,
        breakpoints,
        raised,
        thread,
        ends);
  }
}
