package org.urdb.agent;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.urdb.agent.following.Invocation;
import org.urdb.agent.recording.Keepsakes;
import org.urdb.core.Execution;

/** Has a tracer in the program's process, which an {@link Engine} checkpoints and replays. */
public non-sealed interface TracingDebugger extends Debugger {
  /** The command that runs the program. Its first word is an absolute path. */
  List<String> command();

  /** The tracer's library, to be preloaded. */
  Path library();

  Tracer tracer();

  /** Adds what the program needs to start under the tracer. */
  default void adjust(Start start) {}

  /**
   * The command that runs this invocation of the debugger's own executable under the tracer.
   * Nothing if it cannot come to the user's code. Any thread may call this.
   *
   * @throws org.urdb.core.DebugException if it can, but must run undebugged
   */
  default Optional<List<String>> commandFor(Invocation invocation) {
    return Optional.empty();
  }

  /**
   * The debugger for one more process, which stands at its first halt. That was started by {@link
   * #commandFor}, or is a fork of this one's process. It is not closed. Any thread may call this.
   */
  default TracingDebugger forProcess(AgentProcess process) {
    return this;
  }

  /**
   * Whether the program may attach to its children as a debugger does. Then they are not followed.
   */
  default boolean mayTraceChildren() {
    return false;
  }

  /** What to tell the user if the program has come to its end without making a stop. */
  default Optional<String> whyNoStops() {
    return Optional.empty();
  }

  /** Files besides the program that must be the same when a saved run is opened. */
  default List<Path> code() {
    return List.of();
  }

  /**
   * The debugger's own state, as text to be saved. {@link #recall} gets it back when the saved run
   * is opened.
   */
  default String memory() {
    return "";
  }

  default void recall(String memory) {}

  /** What a recording must hold for this debugger. Empty if its processes cannot be recorded. */
  default Optional<Keepsakes> keepsakes() {
    return Optional.empty();
  }

  /** For one that a personality has reopened: as {@link #forProcess}, from a {@link #memory}. */
  default TracingDebugger forRecordedProcess(String memory) {
    return this;
  }

  @Override
  default Execution scratchCopy(Execution execution) {
    return ((AgentExecution) execution).fork();
  }
}
