package org.urdb.personalities.matlab;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Takes the debugger's own words out of what the terminal showed. Nothing is learnt from them, so
 * if MATLAB words them otherwise, the user only sees too much.
 */
final class Chatter {
  private static final Pattern END_OF_CALL =
      Pattern.compile("End of (function|script) \\S+\\r?\\n\\z");

  private Chatter() {}

  static String beforePrompt(String text) {
    int at = text.lastIndexOf(CommandLine.SIGN);
    return at < 0 ? text : text.substring(0, text.startsWith("K", at - 1) ? at - 1 : at);
  }

  /** On pausing, MATLAB prints the line's number and its source, or that the call is at its end. */
  static String withoutPause(String text, int line, String source) {
    // The terminal's encoding may not be the file's.
    String start = source.strip().replaceFirst("(?s)\\P{ASCII}.*", "");
    Pattern pause =
        line < 0
            ? END_OF_CALL
            : Pattern.compile(line + "[ \\t]+" + Pattern.quote(start) + "[^\\n]*\\n\\z");
    Matcher found = pause.matcher(text);
    int lastLine = text.lastIndexOf('\n', text.length() - 2) + 1;
    return found.find(lastLine) ? text.substring(0, found.start()) : text;
  }
}
