package org.urdb.agent;

/** A process with the agent in it: the real one, or a copy. */
public interface AgentProcess extends AutoCloseable {
  long pid();

  default Reply ask(Command command) {
    return ask(command, () -> {});
  }

  /** Calls {@code whileWaiting} every few milliseconds until the answer has come. */
  Reply ask(Command command, Runnable whileWaiting);

  /** Makes a copy of this halted process, which can change nothing outside itself. */
  AgentProcess fork();

  void nudge(Urgency urgency);

  /** Has {@link #ask} call its {@code whileWaiting} now. Any thread may call this. */
  default void cutWaitShort() {}

  /** Whether it has gone since it last answered. */
  default boolean isLost() {
    return false;
  }

  /** Waits for the real process's exit status, however long that takes. */
  int awaitExit();

  @Override
  void close();
}
