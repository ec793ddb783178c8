package org.urdb.adapter.session;

import org.urdb.core.Landing;

/** What a move came to. */
public sealed interface Outcome {
  /**
   * The program stands still.
   *
   * @param text what the user should read about it, if anything
   * @param atFunction whether all the breakpoints that stopped it were set on functions
   */
  record Stopped(Landing landing, long thread, String text, boolean atFunction)
      implements Outcome {}

  /** The program has ended. */
  record Ended(int status) implements Outcome {}
}
