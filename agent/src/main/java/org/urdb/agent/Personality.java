package org.urdb.agent;

import java.nio.file.Path;
import java.util.Optional;

/** A language and its debugger. Implementations are found by {@link ServiceLoader}. */
public interface Personality {
  /** Its value for the launch key {@code debugger}. */
  String name();

  boolean recognises(Launch launch);

  /** Throws a {@link DebugException} that names the cause if the program cannot be debugged. */
  Debugger prepare(Launch launch, SessionFolder folder);

  /** Says what it would use here, or throws a {@link DebugException} that says what to install. */
  String diagnose();

  /**
   * A tiny program for {@code urdb doctor} to try. Its last line prints a number, alone on a line,
   * that one of its variables holds and that differs from run to run.
   */
  default Optional<Path> unpackSample(SessionFolder folder) {
    return Optional.empty();
  }
}
