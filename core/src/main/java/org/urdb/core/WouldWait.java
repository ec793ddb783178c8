package org.urdb.core;

/** An evaluation has ended its copy of the program, since it would have waited there for ever. */
public final class WouldWait extends DebugException {
  private static final long serialVersionUID = 1;

  public WouldWait(String message) {
    super(message);
  }
}
