package org.urdb.core;

/** What one of a program's processes needs from the debug session around it. */
public interface ProcessHost {
  /** As {@link Host#holds}. Any thread may call this and the next. */
  boolean holds(Breakpoint breakpoint, Execution execution);

  void log(Breakpoint breakpoint, Execution execution);

  /** As {@link Host#showsReturns}. */
  boolean showsReturns();

  /** As {@link Host#returned}. Any thread may call this. */
  void returned(long call, Execution execution);

  /** What stops this process, as things are set now. */
  Stops stops();

  /**
   * Whether the user is to see this halt, at which the process crashes or ends. Any thread may call
   * this.
   */
  boolean showsEnding(Halt halt, boolean stepping);

  /** Whether this is the process that was launched. */
  boolean isMain();

  /** Whether its past can still be visited once it has gone. */
  boolean leavesPastBehind();

  /** Whether it goes from this crash to its end with no further halt. */
  boolean endsUnseenAfter(Halt crash);

  /** Such as "process 1234". */
  String label();
}
