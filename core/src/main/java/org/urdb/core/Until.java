package org.urdb.core;

import java.util.List;
import java.util.stream.Stream;

/**
 * A move forwards that ends at one of some lines, or else once the call that it began in is over.
 *
 * @param lines breakpoints with the id 0, which none of the user's has
 * @param inAnyCall whether they count in other calls too
 */
public record Until(List<Breakpoint> lines, boolean inAnyCall) {
  public Landing make(Timeline timeline, long thread, Stops stops) {
    List<Long> calls = timeline.execution().calls(thread);
    Filter callers = Filter.stopsIn(Timeline.callers(calls)).in(thread);
    Stops all = stops.with(Stream.concat(stops.breakpoints().stream(), lines.stream()).toList());
    while (true) {
      Landing landing = timeline.forwards(callers, all);
      if (!landing.breakpoints().contains(0)) {
        return landing;
      }
      if (landing.breakpoints().size() > 1) {
        return new Landing(
            landing.reason(), landing.breakpoints().stream().filter(id -> id != 0).toList());
      }
      List<Long> innermost = timeline.execution().calls(thread).stream().limit(1).toList();
      if (timeline.halt().thread() == thread
          && (inAnyCall || calls.isEmpty() || calls.containsAll(innermost))) {
        return Landing.of(Landing.Reason.STEP);
      }
    }
  }
}
