package org.urdb.core;

import java.util.function.IntPredicate;

/** Keeps checkpoints dense near the present and the user, and ever sparser further off. */
public final class Thinning {
  /** Keeps a gap right beside the user from seeming infinitely valuable. */
  private static final double NEAR_NANOS = 1e6;

  private Thinning() {}

  /**
   * The index of the checkpoint whose loss leaves the smallest gap, for its distance from where the
   * user may go. It is never the first, and -1 if none may go.
   *
   * @param nanos for each checkpoint in order, how long the program takes to get there
   * @param focus the same for where the user is
   */
  public static int leastMissed(long[] nanos, long focus, IntPredicate mayGo) {
    int last = nanos.length - 1;
    int victim = -1;
    double least = Double.POSITIVE_INFINITY;
    for (int i = 1; i <= last; i++) {
      long distance = Math.min(Math.abs(nanos[last] - nanos[i]), Math.abs(focus - nanos[i]));
      double missed =
          i == last
              ? Double.MAX_VALUE
              : Math.abs(nanos[i + 1] - nanos[i - 1]) / (distance + NEAR_NANOS);
      if (mayGo.test(i) && missed < least) {
        victim = i;
        least = missed;
      }
    }
    return victim;
  }
}
