package org.urdb.adapter.session;

import java.util.function.LongUnaryOperator;
import org.urdb.core.Change;
import org.urdb.core.Timeline;

/** What a reverse watch has found, and how sure that is. */
final class ChangeInWords {
  private ChangeInWords() {}

  /** The timeline stands where the search has landed. */
  static String describe(
      String expression, Change change, Timeline timeline, LongUnaryOperator shownId) {
    if (change.moment().isEmpty()) {
      return (change.exact()
              ? "%s has been %s since the first stop."
              : "%s was %s at every stop that bisection tried. The exact mode tries them all.")
          .formatted(expression, change.after());
    }
    long next = timeline.threadOfNextStop();
    return (change.difference().isEmpty()
            ? "%s changes from %s to %s here. "
                .formatted(expression, change.before(), change.after())
            : "%s changes here: %s. ".formatted(expression, change.difference()))
        + (change.exact()
            ? "This is its last change."
            : "Bisection found this change, so there may be a later one.")
        + (next == timeline.halt().thread()
            ? ""
            : " Thread "
                + shownId.applyAsLong(next)
                + " makes the next stop, so it may have made the change.");
  }
}
