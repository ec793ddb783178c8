package org.urdb.agent;

import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import org.urdb.core.DebugException;
import org.urdb.core.Execution;

/** A personality at work on one program. */
public sealed interface Debugger extends AutoCloseable
    permits TracingDebugger, RecordingDebugger, PromptDebugger {
  /**
   * The first line from {@code line} on that makes a stop.
   *
   * @param source a real path
   * @throws DebugException saying why there is none
   */
  int placeBreakpoint(Path source, int line);

  /** Throws a {@link DebugException} if it is known that no such function makes stops. */
  void checkFunction(String name);

  /**
   * Why a list of this function's calls may leave some out. Throws a {@link DebugException} if it
   * would be wrong.
   */
  default Optional<String> doubtAboutCalls(String function) {
    return Optional.empty();
  }

  /** The source files that make stops, as far as they are known before they run. */
  default Set<Path> knownSources() {
    return Set.of();
  }

  /**
   * The names of the functions that a source file defines. Nothing if this debugger cannot tell.
   */
  default Optional<Set<String>> functionsIn(Path source) {
    return Optional.empty();
  }

  /** Whether every thread's code makes stops, and not only the main thread's. */
  default boolean stopsInAllThreads() {
    return true;
  }

  /** Opens a view of a halted execution. */
  View view(Execution execution);

  /** A copy for edits in the past. Throws a {@link DebugException} if there can be none. */
  Execution scratchCopy(Execution execution);

  /** Any thread may call this. */
  @Override
  void close();
}
