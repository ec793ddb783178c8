package org.urdb.agent;

/** Where a nudge asks a running process to halt. The codes are those that attention.c reads. */
public enum Urgency {
  AT_NEXT_STOP(2),
  /** Even between two stops. */
  AT_ONCE(3),
  /** At the next stop or the next system call, whichever comes first. */
  AT_NEXT_STOP_OR_CALL(4);

  final int code;

  Urgency(int code) {
    this.code = code;
  }
}
