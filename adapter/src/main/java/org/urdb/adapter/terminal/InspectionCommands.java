package org.urdb.adapter.terminal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.urdb.adapter.commands.CommandTable;
import org.urdb.adapter.commands.CommandTable.Result;
import org.urdb.adapter.commands.TravelCommands;
import org.urdb.adapter.session.DebugSession;
import org.urdb.adapter.session.Inspector;
import org.urdb.adapter.session.UserBreakpoint;
import org.urdb.agent.View;
import org.urdb.core.Breakpoint;
import org.urdb.core.DebugException;

/**
 * The terminal's commands for breakpoints, frames and values, which an editor has its own views
 * for.
 */
final class InspectionCommands {
  private static final Pattern FILE_AND_LINE = Pattern.compile("(?:([^\0]+):)?(\\d{1,9})");
  private static final int LONG_LISTING = 8;

  private final DebugSession session;
  private long thread;
  private int level;

  InspectionCommands(DebugSession session) {
    this.session = session;
  }

  void addTo(CommandTable table) {
    say(
        table,
        "break b",
        "PLACE [if EXPR]",
        "Stop at LINE, FILE:LINE or FUNCTION.",
        this::addBreakpoint);
    say(
        table,
        "watch",
        "EXPR",
        "Stop where EXPR changes, in either direction.",
        text ->
            "Watchpoint "
                + session.breakpoints().addWatch(inspector().watch(text, frame().handle()))
                + " is on "
                + text
                + ".");
    say(
        table,
        "breakpoints",
        "",
        "List the breakpoints.",
        none -> lines(session.breakpoints().all().stream().map(InspectionCommands::describe)));
    say(
        table,
        "delete d",
        "N",
        "Remove a breakpoint or a watchpoint.",
        text ->
            session.breakpoints().remove(CommandTable.number(text, 0))
                ? ""
                : "There is no breakpoint " + text + ".");
    say(
        table,
        "print p",
        "EXPR",
        "Evaluate an expression, or run a statement.",
        text -> {
          View.Outcome outcome = inspector().runConsoleInput(text, frame().handle());
          return (outcome.output() + outcome.value().text()).stripTrailing();
        });
    say(
        table,
        "locals",
        "",
        "Show this frame's variables.",
        none ->
            lines(
                view().scopes(frame().handle()).stream()
                    .limit(1)
                    .flatMap(scope -> view().namedChildren(scope.handle()).stream())
                    .map(value -> value.name() + " = " + value.text())));
    say(
        table,
        "backtrace bt where",
        "",
        "Show the stack.",
        none ->
            lines(
                IntStream.range(0, frames().size())
                    .mapToObj(
                        i ->
                            (i == level ? "=> #" : "   #")
                                + i
                                + " "
                                + TravelCommands.where(frames().get(i)))));
    say(
        table,
        "frame f",
        "[N]",
        "Select a frame.",
        text -> select(CommandTable.number(text, level)));
    say(
        table,
        "threads",
        "",
        "List the threads.",
        none -> lines(session.inspectors().threads().stream().map(this::describeThread)));
    say(
        table,
        "thread t",
        "[N]",
        "Select a thread, to look at it or to step in it.",
        text -> selectThread(CommandTable.number(text, (int) thread)));
    say(table, "up", "", "Select the caller's frame.", none -> select(level + 1));
    say(table, "down", "", "Select the callee's frame.", none -> select(level - 1));
    say(
        table,
        "list l",
        "",
        "Show more of the source.",
        none -> Listing.around(frame(), LONG_LISTING));
  }

  View.Frame frame() {
    return frames().get(level);
  }

  long thread() {
    return thread;
  }

  /** Selects a thread's innermost frame, and returns where that is. */
  String selectThread(long wanted) {
    session.inspectors().ofThread(wanted).requireThread(wanted);
    thread = wanted;
    return select(0);
  }

  private String describeThread(View.ProgramThread each) {
    String where;
    try {
      where =
          TravelCommands.where(session.inspectors().ofThread(each.id()).frames(each.id()).get(0));
    } catch (DebugException unreadable) {
      where = unreadable.getMessage();
    }
    return "%s %s, %s".formatted(each.id() == thread ? "=>" : "  ", each.label(), where);
  }

  private String threadLabel() {
    return !inspector().isThreaded()
        ? ""
        : inspector().threads().stream()
            .filter(each -> each.id() == thread)
            .map(each -> " [" + each.label() + "]")
            .collect(Collectors.joining());
  }

  private String select(int wanted) {
    if (wanted < 0 || wanted >= frames().size()) {
      throw new DebugException("There is no such frame.");
    }
    level = wanted;
    return (TravelCommands.where(frame())
            + (session.isInPast() ? " (in the past)" : "")
            + threadLabel()
            + "\n"
            + Listing.around(frame(), 2))
        .stripTrailing();
  }

  static String describe(UserBreakpoint breakpoint) {
    Breakpoint placed = breakpoint.placed();
    String place =
        placed.path().isEmpty()
            ? placed.function()
            : Path.of(placed.path()).getFileName() + ":" + placed.line();
    return "Breakpoint "
        + placed.id()
        + " is at "
        + place
        + (placed.isConditional() ? " if " + placed.condition() : "")
        + (breakpoint.isVerified() ? "." : ", pending: " + breakpoint.problem());
  }

  private String addBreakpoint(String text) {
    String[] parts = text.split("\\s+if\\s+", 2);
    String condition = parts.length > 1 ? parts[1] : "";
    Matcher place = FILE_AND_LINE.matcher(parts[0]);
    return describe(
        session
            .breakpoints()
            .add(
                place.matches()
                    ? new UserBreakpoint.Wish(
                        find(place.group(1)).toString(),
                        Integer.parseInt(place.group(2)),
                        "",
                        condition,
                        "",
                        "")
                    : new UserBreakpoint.Wish("", 0, parts[0], condition, "", "")));
  }

  /** A file is looked for in the working folder, then beside the current one. */
  private Path find(String name) {
    if (name != null && Files.isRegularFile(Path.of(name))) {
      return Path.of(name).toAbsolutePath();
    }
    Path file =
        name == null ? Path.of(frame().path()) : Path.of(frame().path()).resolveSibling(name);
    if (!Files.isRegularFile(file)) {
      throw new DebugException(
          name == null
              ? "This frame has no source. Write FILE:LINE."
              : "There is no file " + name + ".");
    }
    return file;
  }

  private List<View.Frame> frames() {
    return inspector().frames(thread);
  }

  private Inspector inspector() {
    return session.inspectors().ofThread(thread);
  }

  private View view() {
    return inspector().view();
  }

  private static String lines(Stream<String> lines) {
    return lines.collect(Collectors.joining("\n"));
  }

  private static void say(
      CommandTable table,
      String names,
      String arguments,
      String help,
      UnaryOperator<String> action) {
    table.add(names, arguments, help, text -> Result.saying(action.apply(text)));
  }
}
