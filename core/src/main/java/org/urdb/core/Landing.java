package org.urdb.core;

import java.util.List;

/**
 * How a move ended.
 *
 * @param breakpoints the ids of those that stopped it
 */
public record Landing(Reason reason, List<Integer> breakpoints) {
  /** Why a move ended where it did. */
  public enum Reason {
    STEP,
    /** There is nothing earlier. */
    ENTRY,
    BREAKPOINT,
    WATCH,
    RAISED,
    PAUSE,
    JUMP,
    ASKED,
    FATAL,
    TEST_FAILED,
    EXIT,
    /** The program is gone, and the timeline with it. */
    ENDED
  }

  /** Whether an error that nothing handles has stopped the program. */
  public boolean isFailure() {
    return reason == Reason.FATAL || reason == Reason.TEST_FAILED;
  }

  static Landing of(Reason reason) {
    return new Landing(reason, List.of());
  }
}
