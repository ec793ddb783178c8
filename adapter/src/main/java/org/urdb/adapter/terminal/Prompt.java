package org.urdb.adapter.terminal;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.urdb.adapter.commands.CommandTable;
import org.urdb.adapter.commands.CommandTable.Result;
import org.urdb.adapter.commands.QuestionCommands;
import org.urdb.adapter.commands.TravelCommands;
import org.urdb.adapter.session.DebugSession;
import org.urdb.core.DebugException;

/** Gives a typed line its meaning: a command, or else an expression. */
final class Prompt {
  /** What info shows, and the command that does the same. */
  static final Map<String, String> SUBJECTS =
      new TreeMap<>(
          Map.of(
              "locals",
              "locals",
              "breakpoints",
              "breakpoints",
              "watchpoints",
              "breakpoints",
              "threads",
              "threads",
              "display",
              "display",
              "frame",
              "frame",
              "stack",
              "backtrace"));

  /** What follows a variable that has a command's name, as in "n = 3" or "c + 1". */
  private static final Pattern OPERATOR = Pattern.compile("(?s)([-+*/%<>=!|&]?=|[-+*/%<>])\\s.+");

  final CommandTable commands = new CommandTable("");
  final Selection selection;
  final StackCommands stack;
  final BreakpointCommands breakpoints;
  final ValueCommands values;
  private final DebugSession session;

  Prompt(DebugSession session, Style style, Consumer<String> screen) {
    this.session = session;
    selection = new Selection(session);
    stack = new StackCommands(session, selection, style);
    breakpoints = new BreakpointCommands(session, selection);
    values = new ValueCommands(session, selection, style);
    TravelCommands.addTo(commands, session, selection::thread, selection::frame);
    QuestionCommands.addTo(
        commands, session, selection::thread, selection::frame, Optional.of(screen));
    breakpoints.addTo(commands);
    values.addTo(commands);
    stack.addTo(commands);
    commands.addSaying(
        "info i",
        "SUBJECT",
        """
        Show locals, breakpoints, threads, display, frame or stack.
        In C and C++ gdb answers for any other subject, such as registers or args.""",
        this::info);
  }

  Result run(String typed) {
    String line = typed.strip();
    if (line.matches("(?s):(?!:).*")) {
      return commands.run(line.substring(1));
    }
    List<String> parts = CommandTable.split(line);
    Optional<String> command = commands.nameOf(parts.get(0));
    boolean takesExpression =
        command.filter(Set.of("print", "pp")::contains).isPresent()
            && !parts.get(1).startsWith("= ");
    if (command.isPresent() && (takesExpression || !OPERATOR.matcher(parts.get(1)).matches())) {
      return commands.run(line);
    }
    return session.hasStop() ? Result.saying(evaluate(line, parts.get(0))) : commands.run(line);
  }

  private String evaluate(String line, String firstWord) {
    boolean mayBeMistyped = firstWord.matches("[a-z][a-z-]+");
    String noCommand = "There is no command '" + firstWord + "'. Try help.";
    String value;
    try {
      // As in pdb, ! says that a statement follows. Elsewhere it means not.
      boolean isEscaped = line.startsWith("!") && selection.frame().path().endsWith(".py");
      value = values.run(isEscaped ? line.substring(1) : line);
    } catch (DebugException failure) {
      String why = failure.getMessage().lines().findFirst().orElse("");
      throw new DebugException(
          mayBeMistyped && !line.contains("=") ? noCommand + " As an expression: " + why : why,
          failure);
    }
    // To Perl, any word is a string.
    if (mayBeMistyped && value.equals('"' + line + '"')) {
      throw new DebugException(noCommand);
    }
    return value;
  }

  private String info(String subject) {
    List<String> meant =
        SUBJECTS.keySet().stream().filter(each -> each.startsWith(subject)).toList();
    if (meant.size() == 1) {
      return commands.run(SUBJECTS.get(meant.get(0))).text();
    }
    if (!selection.isCompiled()) {
      throw new DebugException(
          "'" + subject + "' is not one of " + String.join(", ", SUBJECTS.keySet()) + ".");
    }
    return values.askGdb("info", subject);
  }
}
