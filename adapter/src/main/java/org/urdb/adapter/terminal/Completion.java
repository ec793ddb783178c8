package org.urdb.adapter.terminal;

import java.nio.file.InvalidPathException;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.urdb.adapter.commands.CommandTable;
import org.urdb.adapter.commands.SourceFiles;
import org.urdb.adapter.session.DebugSession;
import org.urdb.adapter.session.ErrorFilter;
import org.urdb.adapter.session.Places;
import org.urdb.agent.RealPaths;
import org.urdb.core.DebugException;

/** What Tab offers: commands, then whatever the command takes. */
record Completion(Prompt prompt, DebugSession session) {
  private static final Set<String> TAKE_PLACES =
      Set.of("break", "tbreak", "logpoint", "until", "reverse-until", "list", "hits", "calls");
  private static final Set<String> TAKE_EXPRESSIONS =
      Set.of(
          "print",
          "pp",
          "ptype",
          "x",
          "display",
          "watch",
          "reverse-watch",
          "condition",
          "history",
          "why");
  private static final Pattern LAST_NAME = Pattern.compile("(?U)(.*?)((?:\\w|\\.|->)*?)(\\w*)");

  /** Whole words, for the last word of a line. Those that do not begin with it are ignored. */
  List<String> offer(String line) {
    String[] words = line.stripLeading().split("\\s+", -1);
    String word = words[words.length - 1];
    try {
      if (words.length == 1) {
        List<String> commands =
            prompt.commands.names().stream().filter(name -> name.startsWith(word)).toList();
        return commands.isEmpty() ? variables(word) : commands;
      }
      String command = prompt.commands.nameOf(CommandTable.split(words[0]).get(0)).orElse("print");
      if (TAKE_PLACES.contains(command)) {
        return words.length == 2 ? places(word, !command.equals("list")) : variables(word);
      }
      return switch (command) {
        case "help" -> prompt.commands.names();
        case "info" -> List.copyOf(Prompt.SUBJECTS.keySet());
        case "catch" ->
            words.length > 2
                ? List.of("off")
                : Stream.of(ErrorFilter.values()).map(ErrorFilter::id).toList();
        case "restore" ->
            Stream.concat(
                    session.places().marks().stream().map(Places.Place::name),
                    Stream.of("start", "present"))
                .toList();
        default -> TAKE_EXPRESSIONS.contains(command) ? variables(word) : List.of();
      };
    } catch (DebugException | InvalidPathException nothingToOffer) {
      return List.of();
    }
  }

  private List<String> places(String word, boolean functionsToo) {
    SourceFiles files = prompt.selection.files;
    Stream<String> fileNames =
        files.all().stream()
            .flatMap(
                file ->
                    Stream.of(
                        file.getFileName(), RealPaths.of(session.workingFolder()).relativize(file)))
            .filter(name -> word.contains("/") || name.getNameCount() == 1)
            .map(name -> name + ":");
    Stream<String> functions =
        functionsToo && session.hasStop()
            ? files.functions().stream().flatMap(Set::stream)
            : Stream.empty();
    return Stream.concat(fileNames, functions).distinct().toList();
  }

  private List<String> variables(String word) {
    Matcher parts = LAST_NAME.matcher(word);
    if (!parts.matches()) {
      return List.of();
    }
    String before = parts.group(1) + parts.group(2);
    return prompt
        .selection
        .view()
        .completions(parts.group(2) + parts.group(3), prompt.selection.frame().handle())
        .stream()
        .map(name -> before + name)
        .toList();
  }
}
