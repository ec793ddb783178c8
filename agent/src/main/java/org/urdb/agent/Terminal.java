package org.urdb.agent;

import java.util.List;
import java.util.OptionalInt;
import java.util.function.Consumer;

/** The terminal that the program runs on: one of our own, or the editor's. */
public interface Terminal extends AutoCloseable {
  /** Whether anyone can type there. If not, the program's input is empty. */
  boolean takesInput();

  /** Starts the keeper there. */
  void start(List<String> command);

  /** The keeper's exit status, if it is known to have ended. */
  default OptionalInt keepersStatus() {
    return OptionalInt.empty();
  }

  /**
   * Returns once all that was printed so far has been passed on.
   *
   * @param print writes to the terminal from the program's side
   */
  void drain(Consumer<String> print);

  @Override
  void close();
}
