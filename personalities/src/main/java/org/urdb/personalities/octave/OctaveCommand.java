package org.urdb.personalities.octave;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.urdb.core.DebugException;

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
   * Nothing if it runs no program, as with --version. {@code words} follow its own name.
   *
   * @throws DebugException if it runs one in a way that cannot be traced
   */
  static Optional<OctaveCommand> parse(List<String> words) {
    List<String> options = new ArrayList<>();
    List<String> code = new ArrayList<>();
    int at = 0;
    for (; at < words.size() && words.get(at).matches("(?s)-(?!-$).+"); at++) {
      String word = words.get(at);
      boolean hasNext = at + 1 < words.size();
      if (word.matches("-[hv]|--(help|version)")) {
        return Optional.empty();
      } else if (word.matches("--(gui|force-gui|persist)")) {
        throw new DebugException("URDB cannot follow Octave with --gui or --persist.");
      } else if (word.startsWith(EVAL) || (word.matches("-e|--eval") && hasNext)) {
        code.add(word.startsWith(EVAL) ? word.substring(EVAL.length()) : words.get(++at));
      } else if (TAKES_VALUE.matcher(word).matches() && !word.startsWith("--no-") && hasNext) {
        options.addAll(List.of(word, words.get(++at)));
      } else if (!word.matches("--no-gui(-libs)?")) {
        options.add(word);
      }
    }
    at += at < words.size() && words.get(at).equals("--") ? 1 : 0;
    if (!code.isEmpty()) {
      // Octave refuses a script beside it.
      return at < words.size()
          ? Optional.empty()
          : Optional.of(new OctaveCommand(options, true, String.join(" ", code), List.of()));
    }
    if (at == words.size() || words.get(at).equals("-")) {
      throw new DebugException(
          "URDB cannot follow Octave at its prompt, or with a program from its input.");
    }
    return Optional.of(
        new OctaveCommand(options, false, words.get(at), words.subList(at + 1, words.size())));
  }
}
