package org.urdb.personalities.statements;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A word of the source. It {@code isSpaced} if a blank comes before it. */
record Token(String text, int line, boolean isSpaced) {
  private static final Pattern NAME = Pattern.compile("[$@%#]*[A-Za-z_].*");

  boolean is(String... texts) {
    return List.of(texts).contains(text);
  }

  boolean isName() {
    return NAME.matcher(text).matches();
  }

  boolean opens() {
    return is("(", "[", "{");
  }

  boolean closes() {
    return is(")", "]", "}");
  }

  boolean assigns() {
    return text.endsWith("=") && !is("==", "!=", "<=", ">=") && text.length() <= 3 && !isName();
  }

  static String join(List<Token> tokens) {
    return tokens.stream()
        .map(each -> (each.isSpaced ? " " : "") + each.text)
        .collect(Collectors.joining())
        .strip();
  }

  /** The index after the bracket that closes the one at {@code start}, or the end. */
  static int afterGroup(List<Token> tokens, int start) {
    int depth = 0;
    int next = start;
    do {
      depth += tokens.get(next).opens() ? 1 : tokens.get(next).closes() ? -1 : 0;
      next++;
    } while (depth > 0 && next < tokens.size());
    return next;
  }

  /** The index of the first that is outside all brackets and passes the test, or -1. */
  static int find(List<Token> tokens, Predicate<Token> test) {
    for (int i = 0; i < tokens.size(); i = afterGroup(tokens, i)) {
      if (test.test(tokens.get(i))) {
        return i;
      }
    }
    return -1;
  }

  /** At those that are outside all brackets. */
  static List<List<Token>> split(List<Token> tokens, String... separators) {
    List<List<Token>> parts = new ArrayList<>();
    List<Token> rest = tokens;
    for (int cut; (cut = find(rest, each -> each.is(separators))) >= 0; ) {
      parts.add(rest.subList(0, cut));
      rest = rest.subList(cut + 1, rest.size());
    }
    if (!rest.isEmpty()) {
      parts.add(rest);
    }
    return parts;
  }
}
