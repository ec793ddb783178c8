package org.urdb.personalities.perl;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.urdb.core.DebugException;
import org.urdb.personalities.CommandWords;

/**
 * What perl's command line runs.
 *
 * @param loadsFiles whether it has code after -e, and may load more. Most such lines only edit
 *     text, and a build runs too many of them to trace each.
 */
record PerlCommand(Optional<String> script, boolean loadsFiles) {
  /** Switches that take no value but digits, then maybe one that takes the rest of the word. */
  private static final Pattern SWITCHES =
      Pattern.compile("(?s)-(?:0[xX]\\p{XDigit}*+|[\\dafglnpstTUwWX -])*+(.?)(.*)");

  private static final Pattern LOADS = Pattern.compile("\\b(use|require|do|eval)\\b");
  private static final PerlCommand NOTHING = new PerlCommand(Optional.empty(), false);

  /**
   * {@code given} follow its own name.
   *
   * @throws DebugException if it runs a program in a way that cannot be traced
   */
  static PerlCommand parse(List<String> given) {
    CommandWords words = new CommandWords(given);
    boolean hasCode = false;
    boolean loads = false;
    while (words.nextIsOption()) {
      String word = words.take();
      Matcher switches = SWITCHES.matcher(word);
      if (word.startsWith("--") || !switches.matches()) {
        return NOTHING;
      }
      String last = switches.group(1);
      boolean takesNext = last.matches("[eEI]") && switches.group(2).isEmpty();
      if (last.matches("[chuvV]") || (takesNext && !words.hasNext())) {
        return NOTHING;
      }
      if (last.matches("[dSx]")) {
        throw new DebugException("URDB cannot follow perl with -d, -S or -x.");
      }
      String value = takesNext ? words.take() : switches.group(2);
      hasCode |= last.matches("[eE]");
      loads |= last.matches("[mM]") || LOADS.matcher(value).find();
    }
    if (hasCode) {
      return new PerlCommand(Optional.empty(), loads);
    }
    words.takeEndOfOptions();
    if (!words.nextIsScript()) {
      throw new DebugException("URDB cannot follow perl with a program from its input.");
    }
    return new PerlCommand(Optional.of(words.take()), false);
  }
}
