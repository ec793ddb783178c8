package org.urdb.adapter.recording;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import org.urdb.core.Halt;
import org.urdb.core.Waypoint;

/** Where a recording opens. */
public final class Openings {
  /** The signals of a crash. Others, such as SIGTERM, are how a parent usually ends its workers. */
  private static final Set<String> CRASHES = Set.of("4", "5", "6", "7", "8", "11", "31");

  private record Event(int index, RecordedProcess process, Waypoint waypoint) {
    Halt halt() {
      return waypoint.halt();
    }

    boolean isMain() {
      return process.identity().isMain();
    }

    long time() {
      return process.archive().timeOf(waypoint.moment());
    }
  }

  private Openings() {}

  /** Whether this fatal halt is for a signal that is no crash. */
  public static boolean isQuietDeath(Halt halt) {
    return halt.detail().matches("\\d+") && !CRASHES.contains(halt.detail());
  }

  /** At a failure, as docs/recordings.md orders them, or else at the end. */
  public static Index.Spot of(List<RecordedProcess> processes) {
    List<Event> events = new ArrayList<>();
    List<Event> ends = new ArrayList<>();
    for (int i = 0; i < processes.size(); i++) {
      RecordedProcess process = processes.get(i);
      ends.add(new Event(i, process, process.archive().last()));
      for (Waypoint each : process.archive().waypoints()) {
        if (each.halt().cause().isEvent()) {
          events.add(new Event(i, process, each));
        }
      }
    }
    Comparator<Event> byTime = Comparator.comparingLong(Event::time);
    List<Event> fatal = ofCause(events, Halt.Cause.FATAL);
    List<Event> errors = fatal.stream().filter(each -> !isQuietDeath(each.halt())).toList();
    Event chosen =
        errors.stream()
            .filter(Event::isMain)
            .max(byTime)
            .or(() -> errors.stream().min(byTime))
            .or(() -> fatal.stream().filter(Event::isMain).max(byTime))
            .or(() -> ofCause(events, Halt.Cause.TEST_FAILED).stream().min(byTime))
            .or(() -> ofCause(ends, Halt.Cause.TROUBLE).stream().min(byTime))
            .or(() -> ends.stream().max(byTime))
            .orElseThrow();
    return new Index.Spot(chosen.index(), chosen.waypoint().moment());
  }

  private static List<Event> ofCause(List<Event> events, Halt.Cause cause) {
    return events.stream().filter(each -> each.halt().cause() == cause).toList();
  }
}
