package org.urdb.personalities.statements;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.urdb.core.questions.Statement;

/** What a statement of Perl sets. */
final class PerlAssignments {
  private static final Pattern ARGUMENT = Pattern.compile("\\$_\\[(\\d+)]");

  private PerlAssignments() {}

  /**
   * The argument that {@code my ($a, $b) = @_} gives to the target, or that shift moves into it.
   */
  static Optional<Statement.Term> parameter(List<Token> body, String target) {
    String text = Token.join(body);
    Matcher argument = ARGUMENT.matcher(target);
    if (argument.matches() && body.stream().filter(each -> each.is("shift")).count() == 1) {
      return Optional.of(
          Statement.Term.value("$_[" + (Integer.parseInt(argument.group(1)) + 1) + "]"));
    }
    Matcher list = Pattern.compile("(?:my\\s*)?\\(([\\s\\w$,]*)\\)\\s*=\\s*@_").matcher(text);
    int index =
        list.matches() ? List.of(list.group(1).strip().split("\\s*,\\s*")).indexOf(target) : -1;
    return Optional.of(Statement.Term.value("$_[" + index + "]")).filter(any -> index >= 0);
  }

  /** Whether it visibly changes something of the name that the target ends in. */
  static boolean writes(List<Token> statement, String target) {
    if (parameter(statement, target).isPresent()) {
      return true;
    }
    int assignment = Token.find(statement, Token::assigns);
    boolean changes =
        statement.stream()
            .anyMatch(
                each -> each.is("++", "--", "push", "pop", "shift", "unshift", "splice", "delete"));
    List<Token> written =
        assignment > 0 ? statement.subList(0, assignment) : changes ? statement : List.of();
    if (target.matches("(?s).*[\\]}]\\s*")) {
      return written.stream().anyMatch(each -> each.is("[", "{") || each.text().matches("[@%].*"));
    }
    boolean isList = !target.startsWith("$");
    return Token.find(
                written, each -> each.is(target) || (isList && each.is("$" + target.substring(1))))
            >= 0
        || (assignment < 0 && written.stream().anyMatch(each -> each.is(target)));
  }
}
