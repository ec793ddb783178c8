package org.urdb.adapter.terminal;

import com.sun.jna.Function;

/** Outside line editing, JLine's reads wait for a whole line whatever their timeout. */
final class StandardInput {
  private static final int POLLIN = 1;

  private StandardInput() {}

  /** Whether a read would return at once, with a character or with the end of the input. */
  static boolean isReady() {
    // A struct pollfd: the descriptor, then the events that are awaited in the lower half.
    int[] source = {0, POLLIN};
    return Function.getFunction("c", "poll").invokeInt(new Object[] {source, 1L, 0}) > 0;
  }
}
