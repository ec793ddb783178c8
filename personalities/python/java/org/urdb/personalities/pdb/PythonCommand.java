package org.urdb.personalities.pdb;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.urdb.core.DebugException;
import org.urdb.personalities.CommandWords;

/**
 * Python's command line, taken apart.
 *
 * @param kind -m for a module, -c for code, or -f for a file or a folder
 */
record PythonCommand(List<String> options, String kind, String target, List<String> arguments) {
  /** Switches that take no value, then maybe one that does, with its value if that is joined. */
  private static final Pattern SWITCHES =
      Pattern.compile("(?s)-([bBdEiIOPqRsStuvx]*)(?:([cmWX])(.*))?");

  /**
   * Nothing if it runs no program, as with --version. {@code given} follow its own name.
   *
   * @throws DebugException if it runs one in a way that agent.py cannot
   */
  static Optional<PythonCommand> parse(List<String> given) {
    CommandWords words = new CommandWords(given);
    List<String> options = new ArrayList<>();
    while (words.nextIsOption()) {
      String word = words.take();
      if (word.equals("--check-hash-based-pycs") && words.hasNext()) {
        options.addAll(List.of(word, words.take()));
        continue;
      }
      Matcher switches = SWITCHES.matcher(word);
      if (!switches.matches()) {
        return Optional.empty();
      }
      if (switches.group(1).matches(".*[ix].*")) {
        throw new DebugException("URDB cannot follow Python with -i or -x.");
      }
      if (!switches.group(1).isEmpty()) {
        options.add("-" + switches.group(1));
      }
      if (switches.group(2) == null) {
        continue;
      }
      String option = "-" + switches.group(2);
      if (switches.group(3).isEmpty() && !words.hasNext()) {
        return Optional.empty();
      }
      String value = switches.group(3).isEmpty() ? words.take() : switches.group(3);
      if (option.equals("-c") || option.equals("-m")) {
        return Optional.of(new PythonCommand(options, option, value, words.rest()));
      }
      options.addAll(List.of(option, value));
    }
    if (words.takeEndOfOptions()) {
      options.add("--");
    }
    if (!words.nextIsScript()) {
      throw new DebugException(
          "URDB cannot follow Python at its prompt, or with a program from its input.");
    }
    return Optional.of(new PythonCommand(options, "-f", words.take(), words.rest()));
  }
}
