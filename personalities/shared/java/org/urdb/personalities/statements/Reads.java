package org.urdb.personalities.statements;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.urdb.core.questions.Statement;

/** What an expression of C, C++ or Perl reads. */
final class Reads {
  final List<String> gaps = new ArrayList<>();
  private final Syntax syntax;
  private final Statements.Values values;

  Reads(Syntax syntax, Statements.Values values) {
    this.syntax = syntax;
    this.values = values;
  }

  /** It has run, so a condition that follows it has held and is no part of it. */
  List<Statement.Term> ofStatement(List<Token> tokens, String target) {
    int modifier = syntax == Syntax.PERL ? Token.find(tokens, each -> each.is("if", "unless")) : -1;
    List<Token> body = modifier > 0 ? tokens.subList(0, modifier) : tokens;
    List<List<Token>> parts = Token.split(body, ",");
    if (parts.stream().filter(part -> Token.find(part, Token::assigns) >= 0).count() > 1) {
      gaps.add("this statement has several assignments");
      return List.of();
    }
    return (syntax == Syntax.PERL
            ? PerlAssignments.parameter(body, target)
            : Optional.<Statement.Term>empty())
        .map(List::of)
        .orElseGet(() -> of(body));
  }

  private List<Statement.Term> of(List<Token> tokens) {
    List<List<Token>> items = Token.split(tokens, ",", "=>");
    if (items.size() > 1) {
      return items.stream().flatMap(item -> of(item).stream()).toList();
    }
    int assignment = Token.find(tokens, Token::assigns);
    int question = Token.find(tokens, each -> each.is("?"));
    int loosest = Token.find(tokens, each -> each.is("or", "and"));
    if (loosest > 0) {
      return guarded(tokens, loosest);
    }
    if (assignment > 0 && (question < 0 || assignment < question)) {
      return both(
          ofTarget(tokens.subList(0, assignment), !tokens.get(assignment).is("=")),
          of(from(tokens, assignment + 1)));
    }
    if (question > 0) {
      return chosen(tokens, question);
    }
    return Stream.of("||", "//", "&&")
        .map(operator -> Token.find(tokens, each -> each.is(operator)))
        .filter(index -> index > 0)
        .findFirst()
        .map(index -> guarded(tokens, index))
        .orElseGet(() -> operands(tokens));
  }

  /** A place that is only written is not read, but its indexes are, and a pointer to it. */
  private List<Statement.Term> ofTarget(List<Token> target, boolean isRead) {
    if (isRead) {
      return of(target);
    }
    if (target.get(0).is("*")) {
      return of(from(target, 1));
    }
    return indexesIn(target);
  }

  private List<Statement.Term> indexesIn(List<Token> path) {
    List<Statement.Term> terms = new ArrayList<>();
    for (int i = 0; i < path.size(); i = Token.afterGroup(path, i)) {
      if (path.get(i).is("[", "{")) {
        terms.addAll(of(inside(path, i)));
      }
    }
    return terms;
  }

  private List<Statement.Term> guarded(List<Token> tokens, int operator) {
    List<Token> test = withoutReturn(tokens.subList(0, operator));
    boolean goesOnIfTrue = tokens.get(operator).is("&&", "and");
    boolean goesOn =
        truth(test, tokens.get(operator).is("//") ? "defined(%s)" : "%s")
            .map(truth -> truth == goesOnIfTrue)
            .orElse(false);
    return goesOn ? both(of(test), of(from(tokens, operator + 1))) : of(test);
  }

  private List<Statement.Term> chosen(List<Token> tokens, int question) {
    List<Token> test = withoutReturn(tokens.subList(0, question));
    int colon = question;
    for (int open = 1; open > 0 && (colon = Token.afterGroup(tokens, colon)) < tokens.size(); ) {
      open += tokens.get(colon).is("?") ? 1 : tokens.get(colon).is(":") ? -1 : 0;
    }
    List<Token> ifTrue = tokens.subList(question + 1, colon);
    List<Token> ifFalse = from(tokens, colon + 1);
    return both(
        of(test), truth(test, "%s").map(truth -> of(truth ? ifTrue : ifFalse)).orElse(List.of()));
  }

  private Optional<Boolean> truth(List<Token> test, String format) {
    Optional<Boolean> truth =
        hasEffect(test) ? Optional.empty() : values.holds(format.formatted(Token.join(test)));
    if (truth.isEmpty()) {
      gaps.add("what it read after " + Token.join(test) + " depends on that");
    }
    return truth;
  }

  private boolean hasEffect(List<Token> tokens) {
    for (int i = 0; i < tokens.size(); i++) {
      Token token = tokens.get(i);
      boolean calls =
          token.isName()
              && !token.is("sizeof", "defined", "exists")
              && i + 1 < tokens.size()
              && tokens.get(i + 1).is("(");
      if (calls || token.assigns() || token.is("++", "--", "shift", "pop", "delete", "=~")) {
        return true;
      }
    }
    return false;
  }

  /** Of an expression with nothing in it that is only sometimes evaluated, but in brackets. */
  private List<Statement.Term> operands(List<Token> tokens) {
    List<Statement.Term> terms = new ArrayList<>();
    for (int i = 0, end; i < tokens.size(); i = end) {
      Token token = tokens.get(i);
      end = Token.afterGroup(tokens, i);
      if (token.is("sizeof", "alignof", "sub") && end < tokens.size()) {
        end = Token.afterGroup(tokens, end);
      } else if (syntax == Syntax.PERL
          && token.is("map", "grep", "sort")
          && end < tokens.size()
          && tokens.get(end).is("{")) {
        gaps.add("its block for " + token.text() + " may have read more");
        end = Token.afterGroup(tokens, end);
      } else if (token.opens()) {
        terms.addAll(of(inside(tokens, i)));
      } else if (syntax == Syntax.PERL
          && token.is("shift")
          && (end == tokens.size() || !tokens.get(end).text().matches("[@(].*"))) {
        terms.add(Statement.Term.value("$_[0]"));
      } else if (syntax == Syntax.PERL && token.text().startsWith("\"")) {
        terms.addAll(
            operands(syntax.tokens(token.text().replaceAll("\\\\.|[\"#%']", " "), token.line())));
      } else if (token.isName() && !token.is("return")) {
        end = afterPath(tokens, i);
        terms.addAll(path(tokens, i, end));
      }
    }
    return terms;
  }

  private int afterPath(List<Token> tokens, int start) {
    int end = start + 1;
    while (end < tokens.size()) {
      Token next = tokens.get(end);
      boolean isMember = next.is("->") || (syntax == Syntax.C && next.is("."));
      if (isMember && end + 1 < tokens.size()) {
        end = Token.afterGroup(tokens, end + 1);
      } else if (next.is("(", "[") || (next.is("{") && syntax == Syntax.PERL && !next.isSpaced())) {
        end = Token.afterGroup(tokens, end);
      } else {
        break;
      }
    }
    return end;
  }

  private List<Statement.Term> path(List<Token> tokens, int start, int end) {
    List<Token> path = tokens.subList(start, end);
    int call = Token.find(path, each -> each.is("("));
    if (call > 0) {
      return both(
          List.of(call(path.subList(0, call), inside(path, call))), indexesIn(from(path, call)));
    }
    if (syntax == Syntax.PERL && path.size() > 2 && path.get(path.size() - 1).isName()) {
      return List.of(call(path, List.of()));
    }
    boolean isVariable =
        syntax == Syntax.PERL
            ? path.get(0).text().matches("[$@%].*")
            : values.exists(path.get(0).text());
    if (!isVariable || (syntax == Syntax.C && isUnary(tokens, start - 1, "&"))) {
      return indexesIn(path);
    }
    int first = start;
    while (syntax == Syntax.C && isUnary(tokens, first - 1, "*")) {
      first--;
    }
    List<Token> whole = withoutLateSteps(tokens.subList(first, end));
    if (hasEffect(whole)) {
      gaps.add("URDB does not evaluate " + Token.join(whole) + ", which does more than read");
      return indexesIn(path);
    }
    return both(List.of(Statement.Term.value(Token.join(whole))), indexesIn(path));
  }

  /** {@code a[i++]} reads what {@code a[i]} does. */
  private static List<Token> withoutLateSteps(List<Token> path) {
    return IntStream.range(0, path.size())
        .filter(i -> i == 0 || !path.get(i).is("++", "--") || !path.get(i - 1).isName())
        .mapToObj(path::get)
        .toList();
  }

  /** Perl passes a method its object as the first argument. */
  private Statement.Term call(List<Token> callee, List<Token> given) {
    List<Statement.Argument> arguments = new ArrayList<>();
    if (callee.size() > 2) {
      arguments.add(
          argument(
              syntax == Syntax.PERL ? "" : Statement.Argument.RECEIVER,
              callee.subList(0, callee.size() - 2)));
    }
    for (List<Token> each : Token.split(given, ",", "=>")) {
      boolean maySpread =
          syntax == Syntax.PERL
              && !each.isEmpty()
              && each.get(0).text().matches("[@%].*|map|grep|sort|keys|values|split|reverse");
      arguments.add(argument(maySpread ? Statement.Argument.SPREAD : "", each));
    }
    String name = callee.get(callee.size() - 1).text().replaceFirst(".*::", "");
    return new Statement.Term(Token.join(callee) + "(" + Token.join(given) + ")", name, arguments);
  }

  private Statement.Argument argument(String keyword, List<Token> tokens) {
    return new Statement.Argument(keyword, Token.join(tokens), of(tokens));
  }

  private static boolean isUnary(List<Token> tokens, int index, String... operators) {
    if (index < 0 || !tokens.get(index).is(operators)) {
      return false;
    }
    Token before = tokens.get(Math.max(0, index - 1));
    return index == 0
        || before.is("return")
        || (!before.closes() && !before.is("++", "--") && before.text().matches("[^\\w\"']+"));
  }

  private static List<Token> withoutReturn(List<Token> tokens) {
    return tokens.get(0).is("return") ? from(tokens, 1) : tokens;
  }

  private static List<Token> inside(List<Token> tokens, int bracket) {
    return tokens.subList(
        bracket + 1, Math.max(bracket + 1, Token.afterGroup(tokens, bracket) - 1));
  }

  private static List<Token> from(List<Token> tokens, int start) {
    return tokens.subList(Math.min(start, tokens.size()), tokens.size());
  }

  private static List<Statement.Term> both(
      List<Statement.Term> first, List<Statement.Term> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
