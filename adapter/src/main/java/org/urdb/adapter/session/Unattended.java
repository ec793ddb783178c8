package org.urdb.adapter.session;

import org.urdb.agent.CapturedTerminal;
import org.urdb.agent.Terminal;

/** The front end of a run with no user, which has no breakpoints and only collects what is said. */
public interface Unattended extends FrontEnd {
  @Override
  default Terminal openTerminal(Settings settings) {
    return new CapturedTerminal(this::showOutput, false);
  }

  @Override
  default void say(String message) {
    showOutput(message + "\n");
  }

  @Override
  default void breakpointChanged(UserBreakpoint breakpoint) {}

  @Override
  default boolean hasBreakpointChanges() {
    return false;
  }

  @Override
  default void applyBreakpointChanges() {}

  @Override
  default void progress(double place) {}
}
