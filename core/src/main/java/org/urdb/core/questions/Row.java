package org.urdb.core.questions;

import java.util.List;

/** One entry in a list of what has happened. */
public sealed interface Row {
  Stop stop();

  /** What else the user should know of it, if anything. */
  default String note() {
    return "";
  }

  /** A value that could not be had is its error, in angle brackets. */
  record Hit(Stop stop, List<String> values, String note) implements Row {}

  /**
   * Its stop is its first. {@code outcome} is a value, an error, or the reason for having neither.
   */
  record Call(
      Stop stop,
      List<String> parameters,
      List<String> arguments,
      Ending ending,
      String outcome,
      String note)
      implements Row {}

  /** How a call was left. */
  enum Ending {
    RETURNED,
    FAILED,
    UNKNOWN
  }

  /** Its stop is the last with the old value. The user may have made an edit at the next. */
  record Change(Stop stop, String before, String after, boolean mayBeEdit) implements Row {
    @Override
    public String note() {
      if (mayBeEdit) {
        return "Your edit at the next stop may have made this change.";
      }
      return before.equals(after) ? "The change is inside it, where its text does not show." : "";
    }
  }
}
