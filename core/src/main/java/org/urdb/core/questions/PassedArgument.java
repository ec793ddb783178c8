package org.urdb.core.questions;

import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Finds the argument, in the statement that made a call, that gave a parameter its value. */
final class PassedArgument {
  private static final Set<String> RECEIVERS = Set.of("self", "cls", "this");

  private PassedArgument() {}

  /** Nothing if there is none, or several that could be it. */
  static Optional<Statement.Argument> argumentFor(
      int index, Examiner.Arguments given, StatementRun run) {
    List<Statement.Argument> candidates =
        run.statement().terms().stream()
            .flatMap(Statement.Term::all)
            .filter(term -> term.function().equals(StatementRun.lastName(given.calledAs())))
            .flatMap(call -> argumentAt(call, given.names(), index).stream())
            .distinct()
            .toList();
    if (candidates.size() > 1) {
      candidates =
          candidates.stream().filter(each -> mayBe(each, given.values().get(index), run)).toList();
    }
    return candidates.size() == 1 ? Optional.of(candidates.get(0)) : Optional.empty();
  }

  private static Optional<Statement.Argument> argumentAt(
      Statement.Term call, List<String> names, int index) {
    boolean hasReceiver = RECEIVERS.contains(names.get(0));
    String keyword = hasReceiver && index == 0 ? Statement.Argument.RECEIVER : names.get(index);
    boolean isByPosition =
        names.subList(0, index + 1).stream().noneMatch(name -> name.startsWith("*"))
            && !keyword.equals(Statement.Argument.RECEIVER);
    return call.arguments().stream()
        .filter(each -> each.keyword().equals(keyword))
        .findFirst()
        .or(
            () ->
                call.arguments().stream()
                    .takeWhile(
                        each -> isByPosition && !each.keyword().equals(Statement.Argument.SPREAD))
                    .filter(each -> each.keyword().isEmpty())
                    .skip(Math.max(0, index - (hasReceiver ? 1L : 0L)))
                    .findFirst());
  }

  private static boolean mayBe(Statement.Argument argument, String value, StatementRun run) {
    Examinee examinee = run.examinee();
    return argument.terms().stream().anyMatch(Statement.Term::isCall)
        || examinee
            .replays()
            .at(run.start(), replay -> examinee.valueAt(replay, argument.text()))
            .map(value::equals)
            .orElse(true);
  }
}
