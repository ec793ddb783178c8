package org.urdb.personalities.perl;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.urdb.personalities.counting.SourceText;
import org.urdb.personalities.counting.Spans;

/**
 * Tells from a file's layout which lines start a statement. Only perl can know for sure, but
 * compiling the file would run its BEGIN blocks and the modules that it uses.
 */
final class PerlStatements {
  private static final Pattern STRING_OR_COMMENT =
      Pattern.compile("\"(?:[^\"\\\\]|\\\\.)*+\"|'(?:[^'\\\\]|\\\\.)*+'|((?:^|(?<=[\\s;]))#.*)");
  private static final Pattern HERE_DOCUMENT =
      Pattern.compile("<<~?(?:\"[^\"]*\"|'[^']*'|[A-Za-z_]\\w*)");

  /**
   * Declarations, the rest of a compound statement or of an expression, and the entries of a hash.
   */
  private static final Pattern NO_STOP =
      Pattern.compile(
          "[})\\]].*|(use|no|package|else|elsif|continue|or|and)\\b.*|(->|[|&]{2}|[.?:,=]).*"
              + "|(sub\\s+[\\w:]+|BEGIN|END)[^{]*(\\{\\s*)?|(-?\\w+|\"\")\\s*=>.*");

  private static final Pattern WHOLE_BLOCK =
      Pattern.compile("[^{]*+\\{\\W*+\\w.*;\\s*+}|.*\\bsub\\b[^{]*+\\{\\W*+\\w");
  private static final Pattern DECLARATION =
      Pattern.compile("(use|no|package|sub|BEGIN|END)\\b(?!\\s*=>)");

  /** Perl reads on to the next line to tell this block from a hash. */
  private static final Pattern OPEN_FILTER = Pattern.compile(".*\\b(map|grep)[\\s(]*+\\{");

  /** A breakpoint on one of these lines moves on to the next statement. */
  private static final Pattern PUNCTUATION = Pattern.compile("\\W*|(}|(else|elsif|continue)\\b).*");

  private static final int NONE = 0;

  private final Spans spans = new Spans();
  private final Deque<Integer> enclosing = new ArrayDeque<>();
  private int current = NONE;
  private String previous = ";";

  private PerlStatements() {}

  static Spans in(List<String> source) {
    List<String> lines = SourceText.inAscii(source);
    PerlStatements statements = new PerlStatements();
    String skipUntil = "";
    for (int i = 0; i < lines.size() && !lines.get(i).matches("__(END|DATA)__\\s*"); i++) {
      String line = lines.get(i);
      if (skipUntil.isEmpty() && statements.isBetween() && line.matches("=[a-z].*")) {
        skipUntil = "=cut\\b.*";
      }
      if (!skipUntil.isEmpty()) {
        skipUntil = line.matches(skipUntil) ? "" : skipUntil;
        continue;
      }
      String code =
          STRING_OR_COMMENT
              .matcher(line)
              .replaceAll(found -> found.group(1) == null ? "\"\"" : "")
              .strip();
      if (!code.isEmpty()) {
        statements.add(i + 1, code);
      }
      Matcher document = HERE_DOCUMENT.matcher(line);
      if (code.matches(".*<<~?[\"A-Za-z_].*") && document.find()) {
        skipUntil = "\\s*" + Pattern.quote(document.group().replaceAll("^<<~?|[\"']", ""));
      }
    }
    return statements.spans;
  }

  private boolean isBetween() {
    return previous.matches(".*[;{}]|\\w+:");
  }

  private void add(int number, String code) {
    boolean starts = isBetween() && !NO_STOP.matcher(code).matches();
    if (starts || WHOLE_BLOCK.matcher(code).lookingAt()) {
      spans.begin(number);
    }
    if (current != NONE && OPEN_FILTER.matcher(previous).matches()) {
      spans.extend(current, number);
    }
    if (starts || (isBetween() && DECLARATION.matcher(code).lookingAt())) {
      current = starts ? number : NONE;
    }
    for (int i = 0; i < code.length(); i++) {
      if (code.charAt(i) == '{') {
        enclosing.push(current);
      } else if (code.charAt(i) == '}' && !enclosing.isEmpty()) {
        current = enclosing.pop();
      }
    }
    if (current != NONE && !spans.lines().contains(number)) {
      // Perl numbers a statement afresh at each brace.
      boolean nearBrace = previous.contains("{") || code.contains("{") || code.contains("}");
      if (nearBrace || spans.at(current).size() < Spans.LINES_KEPT) {
        spans.extend(current, number);
      }
      // Perl may stop for a statement at the "};" that ends it.
      if (code.endsWith(";") || !PUNCTUATION.matcher(code).matches()) {
        spans.alias(current, number);
      }
    }
    previous = code;
  }
}
