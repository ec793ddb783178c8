package org.urdb.personalities.pdb;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.urdb.core.DebugException;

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
   * Nothing if it runs no program, as with --version. {@code words} follow its own name.
   *
   * @throws DebugException if it runs one in a way that agent.py cannot
   */
  static Optional<PythonCommand> parse(List<String> words) {
    List<String> options = new ArrayList<>();
    int at = 0;
    for (; at < words.size() && words.get(at).matches("(?s)-(?!-$).+"); at++) {
      if (words.get(at).equals("--check-hash-based-pycs") && at + 1 < words.size()) {
        options.addAll(List.of(words.get(at), words.get(++at)));
        continue;
      }
      Matcher switches = SWITCHES.matcher(words.get(at));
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
      if (switches.group(3).isEmpty() && ++at == words.size()) {
        return Optional.empty();
      }
      String value = switches.group(3).isEmpty() ? words.get(at) : switches.group(3);
      if (option.equals("-c") || option.equals("-m")) {
        return Optional.of(new PythonCommand(options, option, value, after(at, words)));
      }
      options.addAll(List.of(option, value));
    }
    if (at < words.size() && words.get(at).equals("--")) {
      options.add(words.get(at++));
    }
    if (at == words.size() || words.get(at).equals("-")) {
      throw new DebugException(
          "URDB cannot follow Python at its prompt, or with a program from its input.");
    }
    return Optional.of(new PythonCommand(options, "-f", words.get(at), after(at, words)));
  }

  private static List<String> after(int index, List<String> words) {
    return words.subList(index + 1, words.size());
  }
}
