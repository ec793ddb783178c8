package org.urdb.agent;

/**
 * A way to make checkpoints: a {@link SavingEngine} or a {@link
 * org.urdb.agent.following.FollowingEngine}. Implementations are found by {@link ServiceLoader}.
 */
public interface Engine {
  /** Its value for the launch key {@code checkpoints}. */
  String name();

  /** Says what it needs is here, or throws a {@link DebugException} that says what is missing. */
  String diagnose();

  /** Throws a {@link DebugException} that names the key if it cannot do what is asked. */
  void check(Launch launch, EngineOptions options);

  /** Starts a program for {@code urdb rewind}. */
  Rewindable rewindable(
      Start program, Launch launch, EngineOptions options, SessionFolder folder, Keeper keeper);
}
