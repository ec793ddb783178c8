package org.urdb.adapter.terminal;

import java.math.BigInteger;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.urdb.adapter.commands.CommandTable;
import org.urdb.adapter.session.DebugSession;
import org.urdb.agent.View;
import org.urdb.core.DebugException;

/** The terminal's commands for values. */
final class ValueCommands {
  private static final Pattern FORMATTED = Pattern.compile("/(\\S*)\\s*(.*)", Pattern.DOTALL);
  private static final Map<String, Integer> RADIXES = Map.of("x", 16, "o", 8, "t", 2, "d", 10);
  private static final Map<Integer, String> PREFIXES = Map.of(16, "0x", 8, "0o", 2, "0b", 10, "");

  private final DebugSession session;
  private final Selection selection;
  private final Style style;
  private final Map<Integer, String> displays = new TreeMap<>();
  private int lastDisplay;

  ValueCommands(DebugSession session, Selection selection, Style style) {
    this.session = session;
    this.selection = selection;
    this.style = style;
  }

  void addTo(CommandTable table) {
    table.addSaying(
        "print p",
        "EXPR",
        """
        Evaluate an expression, or run a statement. The word print can be left out.
        print/x, /o, /t and /d show a whole number in hexadecimal, octal, binary and decimal.
        C and C++ take all of gdb's formats.""",
        text -> text.startsWith("/") ? formatted(text) : run(text));
    table.addSaying(
        "pp",
        "EXPR",
        "Show a long value with one part on each line.",
        text -> new ValueTree(selection.view()).show(evaluate(text)));
    table.addSaying(
        "ptype whatis",
        "EXPR",
        "Show a value's type.",
        text -> selection.isCompiled() ? askGdb("ptype", text) : "type = " + evaluate(text).type());
    table.addSaying(
        "x",
        "[/FORMAT] [ADDRESS]",
        """
        Show memory in C and C++, or a value in Perl.
        FORMAT is gdb's, such as 4xw for four words in hexadecimal, or 8i for eight instructions.""",
        text -> selection.isCompiled() && !text.isEmpty() ? askGdb("x", text) : examine(text));
    table.addSaying("locals", "", "Show this frame's variables.", none -> locals());
    table.addSaying(
        "display", "[EXPR]", "Show EXPR at every stop where it has a value.", this::display);
    table.addSaying("undisplay", "[N]", "Take one of those away, or all.", this::undisplay);
  }

  /** As the debug console does. */
  String run(String input) {
    View.Outcome outcome = selection.inspector().runConsoleInput(input, selection.frame().handle());
    return (outcome.output() + outcome.value().text()).stripTrailing();
  }

  String askGdb(String command, String argument) {
    return run("-exec " + command + (argument.startsWith("/") ? "" : " ") + argument);
  }

  /** What the step that has led here has returned, then the displays. */
  String atStop() {
    return lines(
        Stream.concat(
            session.returns().all().stream()
                .map(each -> style.name(each.value().name()) + " " + each.value().text()),
            displays.keySet().stream().flatMap(number -> displayIfAny(number).stream())));
  }

  private View.Value evaluate(String expression) {
    return selection.view().evaluate(expression, selection.frame().handle());
  }

  private String examine(String text) {
    if (text.startsWith("/")) {
      throw new DebugException("Only C and C++ have memory to show.");
    }
    // With nothing after it, it is a variable.
    return text.isEmpty() ? run("x") : new ValueTree(selection.view()).show(evaluate(text));
  }

  private String formatted(String text) {
    Matcher parts = FORMATTED.matcher(text);
    if (!parts.matches() || parts.group(2).isEmpty()) {
      throw new DebugException("Write it as: print/FORMAT EXPR");
    }
    if (selection.isCompiled()) {
      return askGdb("output", text);
    }
    if (!RADIXES.containsKey(parts.group(1))) {
      throw new DebugException("/" + parts.group(1) + " is not one of /x, /o, /t, /d.");
    }
    String value = evaluate(parts.group(2)).text();
    if (!value.matches("-?\\d+")) {
      throw new DebugException(
          "/"
              + parts.group(1)
              + " needs a whole number, and this is "
              + value.lines().findFirst().orElse("")
              + ".");
    }
    int radix = RADIXES.get(parts.group(1));
    return (value.startsWith("-") ? "-" : "")
        + PREFIXES.get(radix)
        + new BigInteger(value).abs().toString(radix);
  }

  private String locals() {
    View view = selection.view();
    String shown =
        lines(
            view.scopes(selection.frame().handle()).stream()
                .limit(1)
                .flatMap(scope -> view.namedChildren(scope.handle()).stream())
                .map(value -> style.name(value.name()) + " = " + value.text()));
    return shown.isEmpty() ? "This frame has no variables." : shown;
  }

  private String display(String expression) {
    if (expression.isEmpty()) {
      return displays.isEmpty()
          ? "Nothing is displayed."
          : lines(
              displays.keySet().stream()
                  .map(
                      number ->
                          displayIfAny(number)
                              .orElse(
                                  number + ": " + displays.get(number) + " has no value here.")));
    }
    String value = displayedValue(expression);
    displays.put(++lastDisplay, expression);
    return displayLine(lastDisplay, value);
  }

  private Optional<String> displayIfAny(int number) {
    try {
      return Optional.of(displayLine(number, displayedValue(displays.get(number))));
    } catch (DebugException notHere) {
      return Optional.empty();
    }
  }

  /** It is evaluated in a copy, so that a stop never changes the program. */
  private String displayedValue(String expression) {
    if (expression.startsWith("/") && selection.isCompiled()) {
      return selection
          .view()
          .consult("-exec output" + expression, selection.frame().handle())
          .orElseThrow(
              () -> new DebugException("With a format, display takes no call or assignment."))
          .output();
    }
    return expression.startsWith("/") ? formatted(expression) : evaluate(expression).text();
  }

  private String displayLine(int number, String value) {
    return number + ": " + style.name(displays.get(number)) + " = " + value;
  }

  private String undisplay(String text) {
    if (text.isEmpty()) {
      displays.clear();
    } else if (!displays
        .entrySet()
        .removeIf(each -> text.equals(each.getKey().toString()) || text.equals(each.getValue()))) {
      throw new DebugException("There is no display " + text + ".");
    }
    return "";
  }

  private static String lines(Stream<String> lines) {
    return lines.collect(Collectors.joining("\n"));
  }
}
