package org.urdb.personalities.octave;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.urdb.core.DebugException;
import org.urdb.personalities.CommandWords;

/**
 * Octave's command line, taken apart.
 *
 * @param options those that octave-cli is to get too
 * @param target a script, or the code after --eval
 */
record OctaveCommand(List<String> options, boolean isCode, String target, List<String> arguments) {
  private static final String EVAL = "--eval=";
  private static final Pattern TAKES_VALUE =
      Pattern.compile("-p|--(path|[a-z-]+-(path|file|program))");

  /**
   * Nothing if it runs no program, as with --version. {@code given} follow its own name.
   *
   * @throws DebugException if it runs one in a way that cannot be traced
   */
  static Optional<OctaveCommand> parse(List<String> given) {
    CommandWords words = new CommandWords(given);
    List<String> options = new ArrayList<>();
    List<String> code = new ArrayList<>();
    while (words.nextIsOption()) {
      String word = words.take();
      if (word.matches("-[hv]|--(help|version)")) {
        return Optional.empty();
      } else if (word.matches("--(gui|force-gui|persist)")) {
        throw new DebugException("URDB cannot follow Octave with --gui or --persist.");
      } else if (word.startsWith(EVAL) || (word.matches("-e|--eval") && words.hasNext())) {
        code.add(word.startsWith(EVAL) ? word.substring(EVAL.length()) : words.take());
      } else if (TAKES_VALUE.matcher(word).matches()
          && !word.startsWith("--no-")
          && words.hasNext()) {
        options.addAll(List.of(word, words.take()));
      } else if (!word.matches("--no-gui(-libs)?")) {
        options.add(word);
      }
    }
    words.takeEndOfOptions();
    if (!code.isEmpty()) {
      // Octave refuses a script beside it.
      return words.hasNext()
          ? Optional.empty()
          : Optional.of(new OctaveCommand(options, true, String.join(" ", code), List.of()));
    }
    if (!words.nextIsScript()) {
      throw new DebugException(
          "URDB cannot follow Octave at its prompt, or with a program from its input.");
    }
    return Optional.of(new OctaveCommand(options, false, words.take(), words.rest()));
  }
}
