package org.urdb.core.commands;

import java.util.List;
import java.util.function.BooleanSupplier;
import org.urdb.core.Breakpoint;
import org.urdb.core.Filter;
import org.urdb.core.Match;

/**
 * Where a debugger stands.
 *
 * @param depth how many calls of the user's code are on the stack. It is also the call's number.
 * @param opensCall whether it is known to be the first stop of its call
 * @param closesCall whether it is known to be the last
 */
public record Stop(
    Kind kind, Line line, String function, int depth, boolean opensCall, boolean closesCall) {
  /** Why it stands there. */
  public enum Kind {
    LINE,
    /** An error that nothing handles. */
    ERROR,
    /** The program is about to end. */
    END,
    /** It does not stand at all: the process has ended. */
    GONE
  }

  /** A line of a source file, by its real path. */
  public record Line(String path, int number) {}

  public static Stop outsideCode(Kind kind) {
    return new Stop(kind, new Line("", 0), "", 0, false, false);
  }

  /** The same, with what the stop before it tells of whether a call opens here. */
  Stop following(Stop previous) {
    boolean replacesCall = previous.closesCall || !function.equals(previous.function);
    return opening(
        opensCall || depth > previous.depth || (depth == previous.depth && replacesCall));
  }

  Stop opening(boolean opens) {
    return new Stop(kind, line, function, depth, opens && kind == Kind.LINE, closesCall);
  }

  boolean isAtPlaceOf(Stop other) {
    return kind == other.kind && depth == other.depth && line.equals(other.line);
  }

  /** {@code opens} is asked only if it matters, since finding out may be slow. */
  Match match(Filter filter, BooleanSupplier opens) {
    if (kind != Kind.LINE) {
      return new Match(false, false, List.of());
    }
    return new Match(
        filter.everyStop()
            || filter.calls().contains((long) depth)
            || (depth == filter.openingOf() && opens.getAsBoolean()),
        false,
        filter.breakpoints().isEmpty()
            ? List.of()
            : filter.breakpoints().stream()
                .filter(each -> isAt(each, opens))
                .map(Breakpoint::id)
                .toList());
  }

  private boolean isAt(Breakpoint breakpoint, BooleanSupplier opens) {
    if (!breakpoint.path().isEmpty()) {
      return breakpoint.line() == line.number && breakpoint.path().equals(line.path);
    }
    return breakpoint.function().isEmpty()
        || (isInFunction(breakpoint.function()) && opens.getAsBoolean());
  }

  /** Either name may be the one that has a class or a package in front. */
  private boolean isInFunction(String name) {
    return endsWithName(function, name) || endsWithName(name, function);
  }

  private static boolean endsWithName(String whole, String name) {
    int start = whole.length() - name.length();
    return whole.endsWith(name) && (start == 0 || ".:#>".indexOf(whole.charAt(start - 1)) >= 0);
  }

  String inWords() {
    return switch (kind) {
      case LINE -> line.path.replaceFirst("(?s).*/", "") + ":" + line.number;
      case ERROR -> "an uncaught error";
      case END, GONE -> "the end";
    };
  }
}
