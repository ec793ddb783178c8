package org.urdb.adapter.session;

import org.urdb.adapter.recording.Openings;
import org.urdb.core.Halt;
import org.urdb.core.Stops;

/** Which of the processes' ends and crashes stop the program, and what is said of them. */
final class Endings {
  private static final String CAN_GO_BACK = " You can still go back.";

  private Endings() {}

  static boolean isShown(Halt halt, Subject subject, Stops wanted, boolean stepping) {
    if (halt.cause() != Halt.Cause.EXIT) {
      boolean isQuiet = Openings.isQuietDeath(halt);
      return subject.isMain() ? wanted.fatal() || wanted.exit() : wanted.fatal() && !isQuiet;
    }
    boolean endsProgram = subject.isMain() && (subject.pid() == 0 || !halt.detail().equals("exec"));
    return endsProgram ? wanted.exit() : stepping;
  }

  /** The details are those of reason_to_end in ending.c. */
  static String describe(Halt halt, Subject subject, boolean hasEnded, boolean isOver) {
    String who = subject.isMain() ? "The program" : "Process " + subject.pid();
    if (subject.isMain() && halt.cause() == Halt.Cause.FATAL) {
      return (hasEnded || isOver
              ? "The program has ended, after its crash here."
              : "The program ends if you go on from its crash.")
          + CAN_GO_BACK;
    }
    if (!hasEnded && halt.cause() != Halt.Cause.EXIT) {
      return "The program has ended, and has left " + subject.label() + " running." + CAN_GO_BACK;
    }
    if (hasEnded) {
      String how =
          halt.detail().equals("exec")
              ? " began to run another program here."
              : " was last seen here.";
      return (isOver && !subject.isMain() ? "The program has ended. " : "")
          + who
          + how
          + CAN_GO_BACK;
    }
    return who
        + switch (halt.detail()) {
          case "" -> " is ending.";
          case "namespace" ->
              " is asking for another PID namespace, where no checkpoint can be made. It will run on undebugged.";
          case "traced" -> " is asking to be traced by its parent. It will run on undebugged.";
          default ->
              " is replacing itself with another"
                  + (subject.pid() == 0 ? ", which will run undebugged." : ".");
        }
        + CAN_GO_BACK;
  }
}
