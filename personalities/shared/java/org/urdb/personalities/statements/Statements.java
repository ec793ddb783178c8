package org.urdb.personalities.statements;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.urdb.core.questions.Statement;

/**
 * Finds the statement on a line of C, C++ or Perl. It is no parser, and says where it is unsure.
 */
public final class Statements {
  /** What is known at the statement's stop. */
  public interface Values {
    /** Whether this is a variable, and not a type, a function or a macro. */
    boolean exists(String name);

    /** Nothing if it cannot be evaluated. */
    Optional<Boolean> holds(String condition);
  }

  private static final String[] TESTS = {"if", "elsif", "unless", "while", "until", "switch"};
  private static final String[] LOOPS = {"for", "foreach"};

  private Statements() {}

  /** {@code target} is an expression that the statement is known to change, or empty. */
  public static Statement at(
      Syntax syntax, List<String> lines, int line, String target, Values values) {
    List<Token> tokens = syntax.tokens(String.join("\n", lines), 1);
    List<List<Token>> here =
        cut(syntax, tokens).stream()
            .filter(each -> each.get(0).line() <= line && line <= each.get(each.size() - 1).line())
            .filter(each -> !each.get(0).is("sub"))
            .toList();
    if (here.isEmpty()) {
      return new Statement(
          line,
          line,
          syntax == Syntax.C,
          false,
          "",
          List.of(),
          List.of("URDB finds no statement on this line"));
    }
    List<List<Token>> acting = here.stream().filter(each -> !each.get(0).is(TESTS)).toList();
    List<Token> chosen = acting.isEmpty() ? here.get(0) : acting.get(0);
    int first = chosen.get(0).line();
    int last = chosen.get(chosen.size() - 1).line();
    boolean returns =
        syntax == Syntax.PERL || here.stream().anyMatch(each -> each.get(0).is("return"));
    if (here.stream()
        .anyMatch(
            each -> each.get(0).is(LOOPS) || Token.find(each, token -> token.is(LOOPS)) >= 0)) {
      return new Statement(
          line,
          line,
          false,
          returns,
          "",
          List.of(),
          List.of("URDB does not follow what a loop's own line reads"));
    }
    if (acting.size() > 1 || (acting.isEmpty() && here.size() > 1)) {
      return new Statement(
          line, line, false, returns, "", List.of(), List.of("this line has several statements"));
    }
    if (syntax == Syntax.PERL
        && !target.isEmpty()
        && mayBeBeforeLoop(chosen, tokens)
        && !PerlAssignments.writes(chosen, target)) {
      String why =
          "this is the last stop before the change, but the loop around it may have made that";
      return new Statement(first, last, false, returns, "", List.of(), List.of(why));
    }
    Reads reads = new Reads(syntax, values);
    List<Statement.Term> terms =
        reads.ofStatement(chosen.subList(acting.isEmpty() ? 1 : 0, chosen.size()), target);
    return new Statement(
        first, last, false, returns, here.size() == 1 ? assignedBy(chosen) : "", terms, reads.gaps);
  }

  /** A declaration's name is the last of several words. Stars before a lone one lead elsewhere. */
  private static String assignedBy(List<Token> statement) {
    int equals = Token.find(statement, Token::assigns);
    String left = Token.join(statement.subList(0, Math.max(0, equals)));
    Matcher place = Pattern.compile("(?:[\\w:<>, ]+[ *]+)?(\\w+(?:\\.\\w+)*)").matcher(left);
    return place.matches() ? place.group(1) : "";
  }

  /** Perl makes no stop as a loop goes round again. */
  private static boolean mayBeBeforeLoop(List<Token> statement, List<Token> all) {
    int end = Collections.indexOfSubList(all, statement) + statement.size();
    return statement.get(0).is(TESTS)
        || statement.stream().anyMatch(each -> each.is("next"))
        || all.stream()
            .skip(end)
            .filter(each -> !each.is(";"))
            .limit(1)
            .anyMatch(each -> each.is("}"));
  }

  /** Into simple statements and the headings of others. Braces and a lone else are dropped. */
  private static List<List<Token>> cut(Syntax syntax, List<Token> tokens) {
    List<List<Token>> pieces = new ArrayList<>();
    int start = 0;
    for (int i = 0; i < tokens.size(); ) {
      Token token = tokens.get(i);
      List<Token> before = tokens.subList(start, i);
      boolean isLabel =
          token.is(":") && i > start && (i == start + 1 || tokens.get(start).is("case"));
      if (token.is(";", "}", "else") || isLabel || (token.is("{") && beginsBlock(syntax, before))) {
        boolean isHeading = isLabel || (token.is("{") && syntax == Syntax.C);
        pieces.add(isHeading ? List.of() : before);
        start = ++i;
        continue;
      }
      i = Token.afterGroup(tokens, i);
      if (token.is("(") && (tokens.get(start).is(TESTS) || tokens.get(start).is(LOOPS))) {
        pieces.add(tokens.subList(start, i));
        start = i;
      }
    }
    pieces.add(tokens.subList(start, tokens.size()));
    return pieces.stream().filter(piece -> !piece.isEmpty()).toList();
  }

  /** Any other brace is part of an expression. */
  private static boolean beginsBlock(Syntax syntax, List<Token> before) {
    if (before.isEmpty()) {
      return true;
    }
    Token last = before.get(before.size() - 1);
    if (syntax == Syntax.PERL) {
      return before.get(0).is("sub", "package")
          || last.is("sub", "eval", "do", "BEGIN", "END", "continue");
    }
    boolean isFunction = before.stream().anyMatch(each -> each.is(")")) && !last.is("=", ",");
    boolean isValue = before.get(0).is("return") || Token.find(before, Token::assigns) >= 0;
    return (isFunction && (!isValue || before.stream().anyMatch(each -> each.is("operator", "]"))))
        || (!isValue
            && before.stream()
                .anyMatch(
                    each ->
                        each.is(
                            "class",
                            "struct",
                            "union",
                            "enum",
                            "namespace",
                            "extern",
                            "do",
                            "try")));
  }
}
