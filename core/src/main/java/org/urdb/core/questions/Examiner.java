package org.urdb.core.questions;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.urdb.core.DebugException;
import org.urdb.core.Sampler;
import org.urdb.core.Watch;

/** What questions need to know of one halted execution. It all concerns the thread that halted. */
public interface Examiner extends AutoCloseable {
  /** A call on the stack. */
  record Frame(String function, String path, int line) {
    /** Of its line, as the file is now. Empty if that cannot be read. */
    public String text() {
      try {
        return new String(Files.readAllBytes(Path.of(path)), UTF_8)
            .lines()
            .skip(Math.max(0, line - 1L))
            .findFirst()
            .orElse("")
            .strip();
      } catch (IOException unreadable) {
        return "";
      }
    }
  }

  /**
   * What a call was given, read at its first stop.
   *
   * @param calledAs the name in the caller's text, which for a constructor is its class's
   * @param resumable whether it can leave and go on later, as a generator does
   */
  record Arguments(
      String calledAs,
      String path,
      int line,
      List<String> names,
      List<String> values,
      boolean resumable) {
    /** Of the parameter that an expression is, or is a part of. */
    OptionalInt indexIn(String expression) {
      return IntStream.range(0, names.size())
          .filter(
              i ->
                  expression.matches(
                      "(?s)[\\s*(]*" + Pattern.quote(names.get(i).replace("*", "")) + "(\\W.*)?"))
          .findFirst();
    }
  }

  /** The frames that make stops, innermost first. */
  List<Frame> frames();

  /** In the frame at that level. Throws a {@link DebugException} if it has no value. */
  String valueOf(String expression, int level);

  /** Bound to the innermost frame. */
  Watch watch(String expression);

  /** Bound to the object that it names there, if the engine can find that again. */
  Watch follow(String expression, boolean keepsAddresses);

  /** Read in whichever frame is innermost. Its digests are the same in another program. */
  Watch roaming(String expression);

  /** For one replay. If there is a condition, its value heads each row. */
  Sampler sampler(List<String> expressions, String condition, boolean quick);

  Arguments arguments();

  /** At the halt where this call has just returned. Nothing if it has no value that is known. */
  Optional<String> result(long call);

  /** At the halt where a resumable call has just left: whether it is to go on. */
  boolean hasOnlyYielded();

  /** Describes an error, at the halt where it is raised. */
  String error();

  /**
   * The statement at this stop. {@code target} is an expression that it is known to change, or
   * empty.
   */
  Statement statement(String target);

  @Override
  void close();
}
