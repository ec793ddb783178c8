package org.urdb.adapter.terminal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.urdb.adapter.commands.CommandTable;
import org.urdb.adapter.commands.Options;
import org.urdb.adapter.session.Breakpoints;
import org.urdb.adapter.session.DebugSession;
import org.urdb.adapter.session.ErrorFilter;
import org.urdb.adapter.session.UserBreakpoint;
import org.urdb.adapter.session.UserBreakpoint.Wish;
import org.urdb.core.Breakpoint;
import org.urdb.core.DebugException;
import org.urdb.core.HitCondition;

/** The terminal's commands for all that stops the program. */
final class BreakpointCommands {
  private static final Pattern BREAK =
      Pattern.compile(
          "(.*?)(?:\\s+hits\\s+(.*?))?(?:(?:\\s+if\\s+|(?<=\\d),\\s*)(.*))?", Pattern.DOTALL);
  private static final String BREAK_HELP =
      """

      PLACE is LINE, FILE:LINE or FUNCTION. With none, it is this line.
      Add "hits 5", "hits >= 5" or "hits % 5" to stop at only some hits, counted from the first stop.
      Add "if EXPR" to stop only where that holds.""";

  private final DebugSession session;
  private final Selection selection;
  private final Map<Integer, String> watched = new HashMap<>();

  BreakpointCommands(DebugSession session, Selection selection) {
    this.session = session;
    this.selection = selection;
  }

  void addTo(CommandTable table) {
    table.addSaying(
        "break b",
        "[PLACE] [if EXPR]",
        "Stop at LINE, FILE:LINE or FUNCTION." + BREAK_HELP,
        text -> add(wishOf(text), false));
    table.addSaying(
        "tbreak tb",
        "[PLACE] [if EXPR]",
        "Stop there once." + BREAK_HELP,
        text -> add(wishOf(text), true));
    table.addSaying(
        "logpoint log",
        "PLACE MESSAGE",
        "Print MESSAGE there and go on, with each {EXPR} filled in.",
        this::addLogPoint);
    table.addSaying(
        "watch",
        "[-l] EXPR",
        """
        Stop where EXPR changes, in either direction.
        -l follows the object whose field or item EXPR names now, under any name.""",
        this::addWatch);
    table.addSaying(
        "catch",
        "[KIND] [off]",
        """
        Stop at errors of a kind, or no longer.
        KIND is raised (also throw), uncaught or tests. With none, it shows which are on.""",
        this::catchErrors);
    table.addSaying("breakpoints", "", "List the breakpoints.", none -> list());
    table.addSaying(
        "condition",
        "N [EXPR]",
        "Give a breakpoint a condition, or take it away.",
        text -> change(text, (old, rest) -> old.wish().withCondition(rest)));
    table.addSaying(
        "ignore",
        "N COUNT",
        "Pass over a breakpoint's next COUNT hits.",
        text -> change(text, this::ignoring));
    table.addSaying(
        "disable",
        "[N...]",
        "Switch breakpoints off, or all of them.",
        text -> setEnabled(text, false));
    table.addSaying("enable", "[N...]", "Switch them on again.", text -> setEnabled(text, true));
    table.addSaying(
        "delete d",
        "N...",
        "Remove breakpoints or watchpoints.",
        text -> {
          idsIn(text).forEach(breakpoints()::remove);
          return "";
        });
  }

  String describe(UserBreakpoint breakpoint) {
    return describe(breakpoint, breakpoint.problem());
  }

  private String describe(UserBreakpoint breakpoint, String problem) {
    Breakpoint placed = breakpoint.placed();
    Wish wish = breakpoint.wish();
    String kind =
        !wish.logMessage().isEmpty()
            ? "Log point "
            : breakpoints().isTemporary(placed.id()) ? "Temporary breakpoint " : "Breakpoint ";
    return kind
        + placed.id()
        + " is at "
        + (wish.path().isEmpty() ? wish.function() : Wish.at(wish.path(), placed.line()).label())
        + (wish.hits().isEmpty() ? "" : " hits " + wish.hits())
        + (placed.isConditional() ? " if " + placed.condition() : "")
        + (problem.isEmpty() ? "." : ", pending: " + FlagNames.in(problem));
  }

  private Wish wishOf(String text) {
    Matcher parts = BREAK.matcher(text.startsWith("if ") ? " " + text : text);
    if (!parts.matches()) {
      throw new DebugException("Write it as: break PLACE [hits COUNT] [if EXPR]");
    }
    String hits = Objects.requireNonNullElse(parts.group(2), "");
    if (parts.group(2) != null) {
      HitCondition.parse(hits);
    }
    String place =
        parts.group(1).isEmpty() ? Integer.toString(selection.frame().line()) : parts.group(1);
    return selection
        .files
        .placeOf(place)
        .withHits(hits)
        .withCondition(Objects.requireNonNullElse(parts.group(3), ""));
  }

  private String add(Wish wish, boolean once) {
    if (!wish.path().isEmpty() && wish.line() < 1) {
      throw new DebugException("Lines are counted from 1.");
    }
    UserBreakpoint added = breakpoints().add(wish);
    if (once) {
      breakpoints().makeTemporary(added.placed().id());
    }
    return describe(added, problemOf(added));
  }

  /** An interpreter takes any name, since the function may be defined later. */
  private String problemOf(UserBreakpoint breakpoint) {
    String function = breakpoint.wish().function();
    if (!breakpoint.isVerified()
        || function.isEmpty()
        || !session.hasStop()
        || selection.isCompiled()
        || breakpoints().timesStopped(breakpoint.placed().id()) > 0) {
      return breakpoint.problem();
    }
    String name = function.replaceFirst("(?s).*[.:]", "");
    return selection.files.functions().map(known -> known.contains(name)).orElse(true)
        ? ""
        : "No function '" + function + "' is known yet.";
  }

  private String addLogPoint(String text) {
    String[] parts = text.split("\\s+", 2);
    if (parts.length < 2) {
      throw new DebugException("Write it as: logpoint PLACE MESSAGE");
    }
    return add(selection.files.placeOf(parts[0]).withLogMessage(parts[1]), false);
  }

  private String addWatch(String text) {
    Options options = Options.in(text, "-l");
    int id =
        breakpoints()
            .addWatch(
                selection
                    .inspector()
                    .watch(options.rest(), selection.frame().handle(), options.has("-l")));
    watched.put(id, text);
    return describeWatch(id);
  }

  private String describeWatch(int id) {
    return "Watchpoint " + id + " is on " + watched.get(id) + ".";
  }

  private String list() {
    List<Integer> ids = breakpoints().ids();
    return ids.isEmpty()
        ? "There are no breakpoints."
        : ids.stream().map(this::listed).collect(Collectors.joining("\n"));
  }

  private String listed(int id) {
    int stops = breakpoints().timesStopped(id);
    return find(id).map(each -> describe(each, problemOf(each))).orElseGet(() -> describeWatch(id))
        + (breakpoints().isEnabled(id) ? "" : " It is disabled.")
        + (stops == 0
            ? ""
            : " You have stopped there " + (stops == 1 ? "once." : stops + " times."));
  }

  private String catchErrors(String text) {
    String kind =
        text.replaceFirst("\\s+(on|off)$", "").replaceFirst("^throw$", ErrorFilter.RAISED.id());
    if (!kind.isEmpty()) {
      ErrorFilter filter =
          Stream.of(ErrorFilter.values())
              .filter(each -> each.id().equals(kind))
              .findFirst()
              .orElseThrow(
                  () ->
                      new DebugException("'" + kind + "' is not one of raised, uncaught, tests."));
      breakpoints().setStopsAt(filter, !text.endsWith("off"));
    }
    return Stream.of(ErrorFilter.values())
        .map(each -> each.id() + ": " + (breakpoints().stopsAt(each) ? "on" : "off"))
        .collect(Collectors.joining(", ", "Stops at errors. ", "."));
  }

  private String change(String text, BiFunction<UserBreakpoint, String, Wish> change) {
    String[] parts = text.split("\\s+", 2);
    int id = idsIn(parts[0]).get(0);
    UserBreakpoint old =
        find(id)
            .orElseThrow(
                () ->
                    new DebugException(id + " is a watchpoint, which has no condition or count."));
    return describe(breakpoints().change(id, change.apply(old, parts.length > 1 ? parts[1] : "")));
  }

  private Wish ignoring(UserBreakpoint breakpoint, String count) {
    if (count.isEmpty()) {
      throw new DebugException("Write it as: ignore N COUNT");
    }
    int ignored = CommandTable.number(count, 0);
    if (ignored == 0) {
      return breakpoint.wish().withHits("");
    }
    long soFar =
        session.hasStop() && breakpoint.isVerified() ? session.searches().hitsOf(breakpoint) : 0;
    return breakpoint.wish().withHits("> " + (soFar + ignored));
  }

  private String setEnabled(String text, boolean enabled) {
    List<Integer> ids = text.isEmpty() ? breakpoints().ids() : idsIn(text);
    ids.forEach(id -> breakpoints().setEnabled(id, enabled));
    return ids.isEmpty()
        ? list()
        : ids.stream().map(this::listed).collect(Collectors.joining("\n"));
  }

  /** All are checked before any is used. */
  private List<Integer> idsIn(String text) {
    List<Integer> ids =
        Stream.of(text.split("\\s+", -1)).map(each -> CommandTable.number(each, 0)).toList();
    for (int id : ids) {
      if (!breakpoints().ids().contains(id)) {
        throw new DebugException("There is no breakpoint " + id + ".");
      }
    }
    return ids;
  }

  private Optional<UserBreakpoint> find(int id) {
    return breakpoints().all().stream().filter(each -> each.placed().id() == id).findFirst();
  }

  private Breakpoints breakpoints() {
    return session.breakpoints();
  }
}
