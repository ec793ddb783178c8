package org.urdb.agent;

/** How soon a running process is wanted back, by the numbers in attention.c. */
public enum Urgency {
  AT_NEXT_STOP(2),
  AT_ONCE(3),
  AT_NEXT_STOP_OR_CALL(4);

  final int code;

  Urgency(int code) {
    this.code = code;
  }
}
