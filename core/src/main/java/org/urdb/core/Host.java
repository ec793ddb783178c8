package org.urdb.core;

/** What the timeline needs from the debug session around it. */
public interface Host {
  /**
   * The most return values that one step shows. A line may make millions of calls, and each that is
   * shown costs a copy.
   */
  int MOST_RETURNS = 8;

  /** Evaluates a breakpoint's condition, leaving the execution as it is. */
  boolean holds(Breakpoint breakpoint, Execution execution);

  void log(Breakpoint breakpoint, Execution execution);

  /** Tells the user something about the timeline. */
  void notice(String message);

  /**
   * Called often during a move in the past, with its place between the first stop and the present.
   */
  void progress(double place);

  /** Whether the user wants the current move to end. */
  boolean interrupted();

  /** Whether the user has changed breakpoints since the running program was last told of them. */
  boolean hasNewStops();

  Stops takeNewStops();

  /** A move forwards is about to let the real process run. */
  default void leavesPast() {}

  /** Whether {@link #returned} is worth the halts that it costs. */
  default boolean showsReturns() {
    return false;
  }

  /** A step has come to the return of this call. It goes on as soon as this method is over. */
  default void returned(long call, Execution execution) {}
}
