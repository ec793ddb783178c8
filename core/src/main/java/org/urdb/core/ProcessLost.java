package org.urdb.core;

/** A process of ours is gone without our asking. */
public final class ProcessLost extends DebugException {
  private static final long serialVersionUID = 1;

  public ProcessLost() {
    this("A process of this debug session was killed from outside, perhaps for lack of memory.");
  }

  private ProcessLost(String message) {
    super(message);
  }

  static ProcessLost atSeam() {
    return new ProcessLost(
        "The checkpoint that this move needs could not be made, or was killed from outside.");
  }
}
