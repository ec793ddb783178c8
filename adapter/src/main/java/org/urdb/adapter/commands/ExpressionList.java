package org.urdb.adapter.commands;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Expressions with commas between them, and maybe "if" and a condition after the last. */
record ExpressionList(List<String> expressions, String condition) {
  private static final Pattern WORD =
      Pattern.compile(
          "(?s)\"(?:[^\"\\\\]++|\\\\.)*+\"|(?<![\\w)\\]])'(?:[^'\\\\]++|\\\\.)*+'|(?<=\\b[fbr])'[^']*+'|(?<=^|\\s)(?:if|else)(?=\\s)|[,()\\[\\]{}]");

  /** An if that has an else is Python's, and part of an expression. */
  static ExpressionList of(String text) {
    List<Integer> commas = new ArrayList<>();
    Deque<Integer> ifs = new ArrayDeque<>();
    int depth = 0;
    for (Matcher word = WORD.matcher(text); word.find(); ) {
      switch (word.group()) {
        case "(", "[", "{" -> depth++;
        case ")", "]", "}" -> depth--;
        case "," -> addIf(depth == 0, commas, word.start());
        case "if" -> addIf(depth == 0, ifs, word.start());
        case "else" -> {
          if (depth == 0) {
            ifs.pollLast();
          }
        }
        default -> {}
      }
    }
    int end = ifs.isEmpty() ? text.length() : ifs.peekFirst();
    List<String> expressions = new ArrayList<>();
    int start = 0;
    for (int cut :
        Stream.concat(commas.stream().filter(comma -> comma < end), Stream.of(end)).toList()) {
      addIf(!text.substring(start, cut).isBlank(), expressions, text.substring(start, cut).strip());
      start = cut + 1;
    }
    return new ExpressionList(
        expressions, text.substring(Math.min(text.length(), end + "if".length())).strip());
  }

  private static <T> void addIf(boolean condition, Collection<T> items, T item) {
    if (condition) {
      items.add(item);
    }
  }
}
