package org.urdb.core;

/** What {@link Processes} needs from the debug session around it. */
public interface Program {
  /** Tells the user something. Any thread may call this; the rest is for the owning one. */
  void notice(String message);

  /** As in {@link Host}. */
  void progress(double place);

  boolean interrupted();

  /** Whether the user's changes to breakpoints are waiting. */
  boolean hasNewStops();

  void applyNewStops();

  /** This process has made its first stop, and is about to be let run. */
  void welcome(FollowedProcess process);

  /** Whether the launched process has ended. */
  boolean hasExited();

  /** Whether any process is left that may yet come to the user's code. */
  boolean hasStragglers();

  /** Whether the user wants to stop once more when all has ended. */
  boolean stopsAtEnd();

  /** Whether processes that outlive the launched one are waited for. */
  boolean awaitsOrphans();

  /** Whether those run on once they are no longer waited for. */
  default boolean sparesOrphans() {
    return false;
  }
}
