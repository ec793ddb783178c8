package org.urdb.agent;

import java.util.List;
import java.util.Optional;
import org.urdb.core.DebugException;
import org.urdb.core.Watch;
import org.urdb.core.questions.Examiner;

/**
 * What the user sees of a halted execution. Only {@link #assign} and {@link #execute} change it. A
 * handle names a frame or a value, in every view of the same moment.
 */
public interface View extends AutoCloseable {
  /** A thread of the program. */
  record ProgramThread(long id, String name) {
    /** Such as "thread 2: worker". */
    public String label() {
      return name.matches("thread " + id + "\\b.*") ? name : "thread " + id + ": " + name;
    }
  }

  /** A call on the stack. Its path is empty if it has no source. */
  record Frame(String handle, String name, String path, int line, boolean own) {}

  /**
   * A value or a scope.
   *
   * @param handle empty if it has no children
   * @param indexed how many numbered children it has, which are fetched by the page
   * @param expression what evaluates to it, if anything does
   * @param address for the {@link Machine}: where it is or what it points to, as 0x..., or empty
   */
  record Value(
      String name,
      String text,
      String type,
      String handle,
      int indexed,
      String expression,
      String address) {
    /** With no address. */
    public Value(
        String name, String text, String type, String handle, int indexed, String expression) {
      this(name, text, type, handle, indexed, expression, "");
    }

    public Value named(String other) {
      return new Value(other, text, type, handle, indexed, expression, address);
    }
  }

  /** An exception or a signal. */
  record Failure(String name, String description, String trace) {}

  /** What a console input printed, and its value. */
  record Outcome(String output, Value value) {}

  List<ProgramThread> threads();

  /** Innermost first, and never empty. */
  List<Frame> frames(long thread);

  List<Value> scopes(String frame);

  List<Value> namedChildren(String handle);

  List<Value> indexedChildren(String handle, int start, int count);

  Value evaluate(String expression, String frame);

  /** Evaluates a condition in the innermost frame. */
  boolean holds(String condition);

  /**
   * Runs console input without changing the execution, or returns nothing if it would change it.
   */
  Optional<Outcome> consult(String input, String frame);

  Outcome execute(String input, String frame);

  Value assign(String parent, String name, String expression);

  List<String> completions(String prefix, String frame);

  Optional<Failure> failure();

  /** Throws a {@link DebugException} if the expression has no value here. */
  Watch watch(String expression, String frame);

  /**
   * The same for the object whose field or item the expression names now. Unless the engine {@code
   * keepsAddresses} in a replay, only globals and locals can be followed.
   */
  default Watch follow(String expression, String frame, boolean keepsAddresses) {
    return watch(expression, frame);
  }

  /** For questions about the past. Closing the examiner closes this view. */
  default Examiner examiner() {
    throw new DebugException("This debugger cannot answer questions about the past.");
  }

  /** At the halt where this call has just returned: its value, under its function's name. */
  default Optional<Value> returned(long call) {
    return Optional.empty();
  }

  /** Memory and instructions, if the code is compiled. */
  default Optional<Machine> machine() {
    return Optional.empty();
  }

  @Override
  void close();
}
