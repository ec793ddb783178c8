package org.urdb.core;

import java.util.Comparator;

/**
 * A position that was counted, and so can be compared with others.
 *
 * @param stop how many stops the program has reached in this tick
 * @param after how many lesser events, such as returns, have come since that stop
 */
public record Moment(long tick, long stop, long after) implements Position, Comparable<Moment> {
  private static final Comparator<Moment> ORDER =
      Comparator.comparingLong(Moment::tick)
          .thenComparingLong(Moment::stop)
          .thenComparingLong(Moment::after);

  /** The start of a tick. A replay that is sent there halts as soon after it as it can. */
  public static Moment startOf(long tick) {
    return new Moment(tick, 0, 0);
  }

  public boolean isBefore(Moment other) {
    return compareTo(other) < 0;
  }

  public Moment orEarlier(Moment other) {
    return isBefore(other) ? this : other;
  }

  public Moment orLater(Moment other) {
    return isBefore(other) ? other : this;
  }

  @Override
  public int compareTo(Moment other) {
    return ORDER.compare(this, other);
  }
}
