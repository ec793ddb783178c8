package org.urdb.adapter.session;

import org.urdb.core.FollowedProcess;
import org.urdb.core.Landing;
import org.urdb.core.Processes;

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

  /** Whether nothing has got in its way, so that it may be made once more. */
  public boolean endsAsUsual(Landing landing) {
    return isOverAllThreads()
        ? landing.reason() == Landing.Reason.BREAKPOINT || landing.reason() == Landing.Reason.WATCH
        : landing.reason() == Landing.Reason.STEP;
  }

  /** The thread is one of that process, by its own id. */
  Landing make(Processes processes, FollowedProcess process, long thread) {
    return switch (this) {
      case CONTINUE -> processes.resume();
      case NEXT -> processes.step(process, (timeline, stops) -> timeline.next(thread, stops));
      case STEP -> processes.step(process, (timeline, stops) -> timeline.stepIn(thread, stops));
      case FINISH -> processes.step(process, (timeline, stops) -> timeline.stepOut(thread, stops));
      case REVERSE_CONTINUE -> processes.reverseContinue();
      case REVERSE_NEXT -> processes.within(process, timeline -> timeline.reverseNext(thread));
      case REVERSE_STEP -> processes.within(process, timeline -> timeline.reverseStep(thread));
      case REVERSE_FINISH -> processes.within(process, timeline -> timeline.reverseFinish(thread));
    };
  }
}
