package org.urdb.personalities.matlab;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.urdb.agent.View;
import org.urdb.core.Halt;
import org.urdb.core.Moment;

/**
 * One pause in the record. Its variables are kept by MATLAB, under the entry's index.
 *
 * @param frames innermost first, and never none
 * @param returned the call whose return this is, or zero
 * @param time spent running and recording, from the start
 * @param bytes taken by the record, from the start
 */
record Entry(
    Kind kind,
    Moment moment,
    List<Frame> frames,
    long returned,
    Optional<View.Failure> failure,
    Duration time,
    long bytes) {
  /** Why it was recorded. */
  enum Kind {
    FIRST_STOP_OF_CALL,
    STOP,
    RETURN,
    ASKED,
    FATAL,
    EXIT;

    boolean isStop() {
      return this == FIRST_STOP_OF_CALL || this == STOP;
    }

    boolean endsProgram() {
      return this == FATAL || this == EXIT;
    }

    /** Present if the program halts here whatever the goal. */
    Optional<Halt.Cause> event() {
      return switch (this) {
        case ASKED -> Optional.of(Halt.Cause.ASKED);
        case FATAL -> Optional.of(Halt.Cause.FATAL);
        case EXIT -> Optional.of(Halt.Cause.EXIT);
        default -> Optional.empty();
      };
    }
  }

  /**
   * @param call zero for the frame that stands for the program's end
   * @param height how many times dbup leads to it
   * @param isScript whether its variables are its caller's
   */
  record Frame(long call, String name, String path, int line, int height, boolean isScript) {}

  Frame innermost() {
    return frames.get(0);
  }

  /** The outermost frame is at depth 1. */
  Frame atDepth(int depth) {
    return frames.get(frames.size() - depth);
  }
}
