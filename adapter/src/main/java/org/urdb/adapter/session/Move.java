package org.urdb.adapter.session;

import org.urdb.core.Landing;
import org.urdb.core.Stops;
import org.urdb.core.Timeline;

/** The moves that take no argument but a thread. */
public enum Move {
  CONTINUE,
  NEXT,
  STEP,
  FINISH,
  REVERSE_CONTINUE,
  REVERSE_NEXT,
  REVERSE_STEP,
  REVERSE_FINISH;

  boolean isOverAllThreads() {
    return this == CONTINUE || this == REVERSE_CONTINUE;
  }

  Landing make(Timeline timeline, long thread, Stops stops) {
    return switch (this) {
      case CONTINUE -> timeline.resume(stops);
      case NEXT -> timeline.next(thread, stops);
      case STEP -> timeline.stepIn(thread, stops);
      case FINISH -> timeline.stepOut(thread, stops);
      case REVERSE_CONTINUE -> timeline.reverseContinue(stops);
      case REVERSE_NEXT -> timeline.reverseNext(thread);
      case REVERSE_STEP -> timeline.reverseStep(thread);
      case REVERSE_FINISH -> timeline.reverseFinish(thread);
    };
  }
}
