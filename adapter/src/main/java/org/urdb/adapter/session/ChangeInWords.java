package org.urdb.adapter.session;

import java.util.function.LongUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.urdb.core.Change;
import org.urdb.core.Halt;
import org.urdb.core.Timeline;
import org.urdb.core.Watch;

/** What a reverse watch has found, and how sure that is. */
final class ChangeInWords {
  private ChangeInWords() {}

  /** The timeline stands where the search has landed. */
  static String describe(
      String expression, Change change, Watch watch, Timeline timeline, LongUnaryOperator shownId) {
    String rebound =
        change.rebound().isEmpty()
            ? ""
            : " What changes is which object %s names. To follow one object, use reverse-watch -l."
                .formatted(change.rebound());
    boolean isMade = change.beginning().isPresent() && !watch.identity().isEmpty();
    return Stream.of(
            isMade
                ? "What holds %s is made here, and it is %s.".formatted(expression, change.after())
                    + certainty(change)
                : describeChange(expression, change, timeline, shownId) + rebound,
            doubtAbout(expression, watch))
        .collect(Collectors.joining(" "))
        .strip();
  }

  /** Why a watch that was to follow an object does not. Else empty. */
  static String doubtAbout(String expression, Watch watch) {
    return watch.caveat().isEmpty()
        ? ""
        : "%s is read afresh at each stop, since %s.".formatted(expression, watch.caveat());
  }

  private static String certainty(Change change) {
    return change.exact()
        ? " This is its last change."
        : " Bisection found this change, so there may be a later one.";
  }

  private static String describeChange(
      String expression, Change change, Timeline timeline, LongUnaryOperator shownId) {
    if (change.moment().isEmpty()) {
      return (change.exact()
              ? "%s has been %s since the first stop."
              : "%s was %s at every stop that bisection tried. The exact mode tries them all.")
          .formatted(expression, change.after());
    }
    Halt halt = timeline.halt();
    long next =
        halt.is(Halt.Flag.THREADED)
            ? timeline.replays().threadAfter(timeline.moment())
            : halt.thread();
    return (change.difference().isEmpty()
            ? "%s changes from %s to %s here."
                .formatted(expression, change.before(), change.after())
            : "%s changes here: %s.".formatted(expression, change.difference()))
        + certainty(change)
        + (next == halt.thread()
            ? ""
            : " Thread "
                + shownId.applyAsLong(next)
                + " makes the next stop, so it may have made the change.");
  }
}
