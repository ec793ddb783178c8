package org.urdb.core;

/** A replay did not do what the program did, so there is no true past to show. */
public final class Divergence extends DebugException {
  private static final long serialVersionUID = 1;

  private final transient Past past;
  private final transient Moment lastTrue;

  Divergence(String what, Past past, Moment lastTrue) {
    super("That part of the past cannot be replayed exactly: " + what + ".");
    this.past = past;
    this.lastTrue = lastTrue;
  }

  public boolean isOf(Timeline timeline) {
    return timeline.past.equals(past);
  }

  /** Where the stretch begins that cannot be replayed. */
  public Moment lastTrue() {
    return lastTrue;
  }
}
