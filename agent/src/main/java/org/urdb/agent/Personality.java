package org.urdb.agent;

import java.nio.file.Path;
import java.util.Optional;
import org.urdb.agent.following.Invocation;
import org.urdb.agent.recording.Reopening;
import org.urdb.core.DebugException;

/** A language and its debugger. Implementations are found by {@link ServiceLoader}. */
public interface Personality {
  /** Its value for the launch key {@code debugger}. */
  String name();

  boolean recognises(Launch launch);

  /** Throws a {@link DebugException} that names the cause if the program cannot be debugged. */
  Debugger prepare(Launch launch, SessionFolder folder);

  /**
   * Whether this executable, by its real path, is an interpreter of the language. If so {@link
   * #prepare} may be called with no program, and its debugger must have {@code commandFor}.
   */
  default boolean isInterpreter(Path executable) {
    return false;
  }

  /** Whether this file is a source of its language, for one whose code may run in another's. */
  default boolean isSource(Path file) {
    return false;
  }

  /** Whether a program that it recognises is none of the user's code, but may well start some. */
  default boolean isWrapper(Launch launch, SessionFolder folder) {
    return false;
  }

  /**
   * A debugger for an executable that one of the program's processes has begun to run, if that is
   * of this language. It serves all later invocations of that executable too.
   *
   * @param launch the user's, with neither program nor module
   * @throws DebugException if the user would want to know why it cannot be debugged
   */
  default Optional<TracingDebugger> follow(
      Invocation invocation, Launch launch, SessionFolder folder) {
    return Optional.of(invocation.executable())
        .filter(this::isInterpreter)
        .map(runtime -> launch.withRuntime(Optional.of(runtime.toString())))
        .map(adapted -> (TracingDebugger) prepare(adapted, folder));
  }

  /** The same for {@code urdb record}, where nobody looks at values. */
  default Optional<TracingDebugger> followToRecord(
      Invocation invocation, Launch launch, SessionFolder folder) {
    return follow(invocation, launch, folder);
  }

  /** The debugger for a recording, from its own {@link TracingDebugger#keepsakes}. */
  default TracingDebugger reopen(Reopening recorded) {
    throw new DebugException("The debugger " + name() + " cannot open recordings.");
  }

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
