package org.urdb.core.commands;

import org.urdb.core.DebugException;

/** A copy that runs the past again has not done what the program did. */
public final class Astray extends DebugException {
  private static final long serialVersionUID = 1;

  public Astray(String what) {
    super(
        "That part of the past cannot be shown, since running it again took another path: "
            + what
            + ".");
  }

  static Astray between(Stop reached, Stop known) {
    return new Astray(
        "it came to " + reached.inWords() + ", and the program to " + known.inWords());
  }
}
