package org.urdb.adapter.commands;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.urdb.adapter.session.Trip;
import org.urdb.core.DebugException;

/** Commands by name and alias, for the terminal and for an editor's debug console. */
public final class CommandTable {
  /** What a command has to say, and the move that follows, if it is one. */
  public record Result(String text, Optional<Trip> trip) {
    public static Result saying(String text) {
      return new Result(text, Optional.empty());
    }

    public static Result moving(Trip trip) {
      return new Result("", Optional.of(trip));
    }
  }

  private record Entry(
      List<String> names, String arguments, String help, Function<String, Result> action) {}

  private final List<Entry> entries = new ArrayList<>();
  private final String prefix;

  /** {@code prefix} is what the user types before each command here. */
  public CommandTable(String prefix) {
    this.prefix = prefix;
    add(
        "help h",
        "[COMMAND]",
        "List these commands, or explain one.",
        word -> Result.saying(word.isEmpty() ? help() : helpOn(require(word))));
  }

  /**
   * {@code names} are the name and its aliases, with spaces between. Optional arguments are in
   * brackets. The first line of {@code help} is for the list of all commands.
   */
  public void add(String names, String arguments, String help, Function<String, Result> action) {
    entries.add(new Entry(List.of(names.split(" ")), arguments, help, action));
  }

  /** For a command that does not move. */
  public void addSaying(String names, String arguments, String help, UnaryOperator<String> action) {
    add(names, arguments, help, text -> Result.saying(action.apply(text)));
  }

  public List<String> names() {
    return entries.stream().map(entry -> entry.names().get(0)).toList();
  }

  /** The name of the command that has this name or alias. */
  public Optional<String> nameOf(String word) {
    return find(word).map(entry -> entry.names().get(0));
  }

  /** A line's first word and the rest. A format, as in p/x, belongs to the rest. */
  public static List<String> split(String line) {
    String[] parts = line.strip().split("\\s+|(?<=^[a-z]{1,9})(?=/)", 2);
    return List.of(parts[0], parts.length > 1 ? parts[1] : "");
  }

  public Result run(String line) {
    List<String> parts = split(line.strip().substring(prefix.length()));
    Entry entry = require(parts.get(0));
    String argument = parts.get(1);
    boolean required = !entry.arguments().replaceAll("\\[.*?]", "").isBlank();
    if (argument.isEmpty() ? required : entry.arguments().isEmpty()) {
      throw new DebugException("Write it as: " + usage(entry));
    }
    return entry.action().apply(argument);
  }

  public static int number(String text, int usual) {
    if (!text.matches("\\d{0,9}")) {
      throw new DebugException("'" + text + "' is not a whole number.");
    }
    return text.isEmpty() ? usual : Integer.parseInt(text);
  }

  /** A number of times, which is one unless it is given. */
  public static int count(String text) {
    if (number(text, 1) == 0) {
      throw new DebugException("A count is 1 or more.");
    }
    return number(text, 1);
  }

  private Optional<Entry> find(String word) {
    return entries.stream().filter(each -> each.names().contains(word)).findFirst();
  }

  private Entry require(String word) {
    return find(word)
        .orElseThrow(
            () ->
                new DebugException("There is no command '" + word + "'. Try " + prefix + "help."));
  }

  private static String aliases(Entry entry) {
    return String.join(", ", entry.names().subList(1, entry.names().size()));
  }

  private String helpOn(Entry entry) {
    return usage(entry)
        + (aliases(entry).isEmpty() ? "" : "\nAlso: " + aliases(entry))
        + "\n"
        + entry.help();
  }

  private String usage(Entry entry) {
    return (prefix + entry.names().get(0) + " " + entry.arguments()).strip();
  }

  private String help() {
    int width = entries.stream().mapToInt(entry -> usage(entry).length()).max().orElse(0);
    return entries.stream()
        .map(
            entry ->
                String.format(
                    "%-" + width + "s  %-9s %s",
                    usage(entry),
                    aliases(entry),
                    entry.help().lines().findFirst().orElseThrow()))
        .collect(Collectors.joining("\n"));
  }
}
