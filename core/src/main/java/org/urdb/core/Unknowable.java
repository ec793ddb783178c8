package org.urdb.core;

/** An expression depends on the world outside the program, so a copy cannot tell its value. */
public final class Unknowable extends DebugException {
  private static final long serialVersionUID = 1;

  public Unknowable(String message) {
    super(message);
  }
}
