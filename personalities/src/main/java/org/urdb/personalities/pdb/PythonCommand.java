package org.urdb.personalities.pdb;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Python's command line, taken apart.
 *
 * @param kind -m for a module, -c for code, or -f for a file
 */
record PythonCommand(List<String> options, String kind, String target, List<String> arguments) {
  /** Switches that take no value, then maybe one that does, with its value if that is joined. */
  private static final Pattern SWITCHES =
      Pattern.compile("(?s)-([bBdEIOPqRsSuv]*)(?:([cmWX])(.*))?");

  /** Nothing if it runs no program, or ends at a prompt. {@code words} follow its own name. */
  static Optional<PythonCommand> parse(List<String> words) {
    List<String> options = new ArrayList<>();
    for (int i = 0; i < words.size(); i++) {
      String word = words.get(i);
      if (!word.startsWith("-") || word.equals("--")) {
        return at(options, "-f", words, word.equals("--") ? i + 1 : i);
      }
      Matcher switches = SWITCHES.matcher(word);
      if (word.equals("-") || !switches.matches()) {
        return Optional.empty();
      }
      if (!switches.group(1).isEmpty()) {
        options.add("-" + switches.group(1));
      }
      if (switches.group(2) == null) {
        continue;
      }
      String option = "-" + switches.group(2);
      if (switches.group(3).isEmpty() && ++i == words.size()) {
        return Optional.empty();
      }
      String value = switches.group(3).isEmpty() ? words.get(i) : switches.group(3);
      if (option.equals("-c") || option.equals("-m")) {
        return Optional.of(
            new PythonCommand(options, option, value, words.subList(i + 1, words.size())));
      }
      options.addAll(List.of(option, value));
    }
    return Optional.empty();
  }

  private static Optional<PythonCommand> at(
      List<String> options, String kind, List<String> words, int target) {
    return target == words.size()
        ? Optional.empty()
        : Optional.of(
            new PythonCommand(
                options, kind, words.get(target), words.subList(target + 1, words.size())));
  }
}
