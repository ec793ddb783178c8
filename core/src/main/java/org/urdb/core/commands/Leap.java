package org.urdb.core.commands;

import java.util.Set;
import java.util.stream.Collectors;
import org.urdb.core.Filter;

/**
 * A command that runs at the debugger's own speed, up to one of the breakpoints.
 *
 * @param depth for a finish, it also ends in a call of this depth or less; zero for a continue
 */
public record Leap(Set<Stop.Line> breakpoints, int depth) {
  /** No leap can stand in for a filter that must see every stop. */
  static final int ANY_DEPTH = Integer.MAX_VALUE;

  /** The longest that passes no match of the filter. */
  static Leap towards(Filter filter) {
    boolean needsEveryStop =
        filter.everyStop() || filter.breakpoints().stream().anyMatch(each -> each.path().isEmpty());
    long deepest = filter.calls().stream().reduce(filter.openingOf(), Math::max);
    return new Leap(
        filter.breakpoints().stream()
            .map(each -> new Stop.Line(each.path(), each.line()))
            .collect(Collectors.toUnmodifiableSet()),
        needsEveryStop ? ANY_DEPTH : (int) deepest);
  }

  /** Whether the other would have passed all the stops that this passed on its way there. */
  boolean isCoveredBy(Leap other, Stop landing) {
    return other.depth <= Math.min(depth, landing.depth())
        && breakpoints.containsAll(other.breakpoints);
  }
}
