package org.urdb.adapter.session;

import org.urdb.agent.Terminal;

/** What a debug session needs from the editor or the terminal. */
public interface FrontEnd {
  Terminal openTerminal(Settings settings);

  /** Text that the program has printed. */
  void showOutput(String text);

  /** A line of the debugger's own words. */
  void say(String message);

  /** Why a move that had begun was not made. The user must not miss it. */
  default void warn(String message) {
    say(message);
  }

  /** A move back has had nowhere to go, which the stop itself does not tell. */
  default void stayedAtFirstStop() {}

  void breakpointChanged(UserBreakpoint breakpoint);

  /** One that was saved with a recording. */
  default void breakpointAdded(UserBreakpoint breakpoint) {
    breakpointChanged(breakpoint);
  }

  /** Polled during a move: whether the user wants it to end. */
  boolean interrupted();

  /** Whether requests to change breakpoints are waiting for the running program to halt. */
  boolean hasBreakpointChanges();

  void applyBreakpointChanges();

  /** A move in the past is at this place between the first stop, 0, and the present, 1. */
  void progress(double place);
}
