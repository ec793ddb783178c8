package org.urdb.personalities.octave;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.regex.Pattern;
import org.urdb.personalities.counting.SourceText;
import org.urdb.personalities.counting.Spans;

/** Tells which lines of a .m file start a statement. */
public final class OctaveStatements {
  /** A quote that follows a value is a transpose. */
  private static final Pattern STRING =
      Pattern.compile("\"(?:[^\"\\\\]|\\\\.)*+\"|(?<![\\w)\\]}.'])'(?:[^']|'')*+'");

  /** Lines that only declare something, or divide or close a block. */
  private static final Pattern NO_STOP =
      Pattern.compile(
          "(function|classdef|elseif|case|until)\\b[^;]*|catch(\\s+\\w+)?;?"
              + "|(else|otherwise|unwind_protect_cleanup|end(if|for|parfor|while|switch|function"
              + "|_try_catch|_unwind_protect|classdef|methods|properties)?)\\s*[;,]?");

  private static final int NONE = 0;

  private OctaveStatements() {}

  public static Spans in(List<String> source) {
    List<String> lines = SourceText.inAscii(source);
    Spans spans = new Spans();
    Deque<Integer> openLoops = new ArrayDeque<>();
    int current = NONE;
    int comments = 0;
    long brackets = 0;
    boolean continued = false;
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i).strip();
      if (line.matches("[%#]\\{")) {
        comments++;
      } else if (line.matches("[%#]}") && comments > 0) {
        comments--;
      }
      String code = STRING.matcher(line).replaceAll("0").replaceFirst("[%#].*", "").strip();
      if (comments > 0 || code.isEmpty()) {
        continue;
      }
      if (brackets == 0 && !continued) {
        current = NO_STOP.matcher(code).matches() ? NONE : i + 1;
      }
      if (current == i + 1) {
        spans.begin(current);
      } else if (current != NONE) {
        // Octave numbers a statement by its main operator.
        spans.extend(current, i + 1);
        spans.alias(current, i + 1);
      }
      // And a do loop by its last line.
      if (code.matches("do\\b(?!.*\\buntil\\b).*") && current != NONE) {
        openLoops.push(current);
      } else if (code.matches("until\\b.*") && !openLoops.isEmpty()) {
        spans.extend(openLoops.pop(), i + 1);
      }
      continued = code.contains("...");
      code = code.replaceFirst("\\.\\.\\..*", "");
      brackets = Math.max(0, brackets + countOf("([{", code) - countOf(")]}", code));
    }
    return spans;
  }

  private static long countOf(String wanted, String code) {
    return code.chars().filter(each -> wanted.indexOf(each) >= 0).count();
  }
}
