package org.urdb.personalities.statements;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The languages with braces and semicolons, as far as their words differ. */
public enum Syntax {
  C("//[^\\n]*+|/\\*.*?\\*/|^[ \\t]*+#(?:[^\\n\\\\]++|\\\\.)*+", "[A-Za-z_]\\w*+(?:::~?\\w++)*+"),
  PERL(
      "#[^\\n]*+|^=[a-z].*?(?:^=cut|\\z)",
      "(?<=[=!]~ ?|[(,] ?|split )m?/(?:[^/\\n\\\\]++|\\\\.)++/[a-z]*+|(?:\\$#|[$@%](?=[\\w$]))?+\\$*+[A-Za-z_]\\w*+(?:::\\w++)*+");

  private static final String LITERAL =
      "\"(?:[^\"\\n\\\\]++|\\\\.)*+\"|'(?:[^'\\n\\\\]++|\\\\.)*+'|\\.?\\d(?:\\w|\\.(?!\\.))*+";
  private static final String OPERATOR =
      "<=>|(?:<<|>>|\\*\\*(?==)|\\|\\||&&|//)=?|->|=>|[=!]~|\\+\\+|--|\\.\\.|[-+*/%&|^.=!<>]=|\\S";

  private final Pattern words;

  Syntax(String comment, String name) {
    words = Pattern.compile("(?sm)(" + comment + ")|" + name + "|" + LITERAL + "|" + OPERATOR);
  }

  /** Without the comments. */
  List<Token> tokens(String text, int firstLine) {
    List<Token> tokens = new ArrayList<>();
    int line = firstLine;
    int counted = 0;
    for (Matcher word = words.matcher(text); word.find(); ) {
      boolean isSpaced = word.start() > 0 && Character.isWhitespace(text.charAt(word.start() - 1));
      for (; counted < word.start(); counted++) {
        line += text.charAt(counted) == '\n' ? 1 : 0;
      }
      if (word.group(1) == null) {
        tokens.add(new Token(word.group(), line, isSpaced));
      }
    }
    return tokens;
  }
}
