package org.urdb.core.commands;

import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;

/**
 * A process under its debugger, at the prompt: the real one, or a copy that touches nothing outside
 * itself. A copy throws {@link Astray} when it notices that it has left the real one's path.
 */
public interface Stepper extends AutoCloseable {
  /**
   * Where a leap has ended.
   *
   * @param isPause whether it was interrupted, so that the same leap would go further
   */
  record Landing(Stop stop, boolean isPause) {}

  /**
   * Makes that many stops, or fewer if one is no line. If {@code listener} returns false, this
   * returns at once, and the process can only be closed.
   */
  void step(int count, Predicate<Stop> listener);

  /** If not, every leap must be a continue. */
  boolean canFinish();

  Landing leap(Leap leap, BooleanSupplier pause);

  Stepper fork();

  /** The text of the variables that the user can see, by name. Only for a copy. */
  Map<String, String> variables();

  /** Why a copy that has run may differ from the real process, if there is a reason. */
  Optional<String> doubt();

  /** The most memory that a copy can come to take. */
  long bytes();

  @Override
  void close();
}
