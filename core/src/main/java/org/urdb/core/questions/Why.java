package org.urdb.core.questions;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.urdb.core.Cancelled;
import org.urdb.core.Change;
import org.urdb.core.DebugException;
import org.urdb.core.Filter;
import org.urdb.core.Moment;
import org.urdb.core.Replay;
import org.urdb.core.Replays;
import org.urdb.core.Watch;

/**
 * Finds where a value came from: its last change, the values that the statement read, and theirs in
 * turn. The text of a statement only says what to look for. Each value and change is from a replay.
 */
public final class Why {
  private static final int MOST_STATEMENTS_BACK = 30;

  private final Examinee examinee;
  private final Replays replays;

  /** Nearest first, so that one long chain cannot take up all the searches. */
  private final Deque<Runnable> waiting = new ArrayDeque<>();

  private final Map<List<Object>, Link.Cause> explained = new HashMap<>();
  private int searchesLeft;

  private Why(Examinee examinee, int mostSearches) {
    this.examinee = examinee;
    replays = examinee.replays();
    searchesLeft = mostSearches;
  }

  /** The watch was bound to the expression at that moment. */
  public static Link of(
      Examinee examinee,
      String expression,
      Watch watch,
      Moment moment,
      int depth,
      int mostSearches) {
    Why why = new Why(examinee, mostSearches);
    Link link =
        new Link(
            expression,
            examinee.replays().at(moment, replay -> watch.read(replay.execution())).text());
    why.explainChange(link, watch, moment, depth);
    while (!why.waiting.isEmpty()) {
      why.waiting.remove().run();
    }
    return link;
  }

  private void later(Link link, int depth, Runnable search) {
    waiting.add(
        () -> {
          if (depth < 0 || searchesLeft-- <= 0) {
            link.breakOff(
                depth < 0
                    ? "the chain is cut off at this depth"
                    : "the chain is cut off at this size");
            return;
          }
          try {
            search.run();
          } catch (Cancelled cancelled) {
            throw cancelled;
          } catch (DebugException failure) {
            link.cause()
                .ifPresentOrElse(
                    cause -> cause.notes().add(failure.getMessage()),
                    () -> link.breakOff(failure.getMessage()));
          }
        });
  }

  private void explainChange(Link link, Watch watch, Moment from, int depth) {
    Change change = replays.lastChange(watch, from);
    if (change.moment().isEmpty() && change.exact() && watch.call() != 0) {
      explainUnchanged(link, watch, from, depth);
      return;
    }
    if (change.moment().isEmpty()) {
      link.breakOff(
          change.exact()
              ? "it has had this value since the first stop"
              : "bisection found no change");
      return;
    }
    Author author = Author.of(examinee, watch, change, from);
    Optional<Examiner.Arguments> given =
        Optional.of(author)
            .filter(Author::isCaller)
            .map(
                any ->
                    replays.at(
                        author.until(), replay -> examinee.examine(replay, Examiner::arguments)));
    if (given.isPresent() && given.get().indexIn(link.expression()).isEmpty()) {
      explainUnchanged(link, watch, from, depth);
      return;
    }
    StatementRun run =
        StatementRun.at(examinee, author.stop(), author.isCaller() ? "" : link.expression());
    Link.Cause cause = link.explain(run, change.before(), change.exact());
    Link.Cause same = explained.putIfAbsent(List.of(author, link.expression()), cause);
    if (!author.doubt().isEmpty()) {
      cause.notes().add(author.doubt());
    } else if (same != null) {
      cause
          .notes()
          .addAll(
              same.inputs().isEmpty()
                  ? same.notes()
                  : List.of("its inputs are shown at another place in this chain"));
    } else if (given.isPresent()) {
      PassedArgument.argumentFor(
              given.get().indexIn(link.expression()).orElseThrow(), given.get(), run)
          .ifPresentOrElse(
              argument ->
                  addInputs(cause, run, argument.terms(), stopBefore(author.until()), depth),
              () -> cause.notes().add("URDB finds no one argument here that gave this value"));
    } else {
      addInputs(cause, run, run.statement().terms(), author.until(), depth);
    }
  }

  /** A local of C may be given the very value that an earlier call has left in its memory. */
  private void explainUnchanged(Link link, Watch watch, Moment from, int depth) {
    Moment next = from;
    Filter inItsCall = Filter.stopsIn(List.of(watch.call())).in(watch.thread());
    Optional<StatementRun> run =
        replays.stopBefore(from, inItsCall).map(stop -> StatementRun.at(examinee, stop, ""));
    for (int left = MOST_STATEMENTS_BACK; left > 0 && run.isPresent(); left--) {
      if (run.get().statement().assigned().equals(link.expression().strip())) {
        Link.Cause cause = link.explain(run.get(), link.value(), true);
        addInputs(cause, run.get(), run.get().statement().terms(), stopBefore(next), depth);
        return;
      }
      next = run.get().start();
      run = run.get().previous("").map(each -> StatementRun.at(examinee, each.start(), ""));
    }
    link.breakOff("it has had this value since its call began");
  }

  private Moment stopBefore(Moment moment) {
    return replays.stopBefore(moment, Filter.EVERY_STOP).orElseThrow();
  }

  /** A call of the user's own code is an input itself. Any other stands for its arguments. */
  private void addInputs(
      Link.Cause cause, StatementRun run, List<Statement.Term> terms, Moment until, int depth) {
    cause.notes().addAll(run.statement().gaps());
    Set<String> functions =
        terms.stream()
            .flatMap(Statement.Term::all)
            .filter(Statement.Term::isCall)
            .map(Statement.Term::function)
            .collect(Collectors.toSet());
    Optional<List<StatementRun.ReturnedCall>> made = run.calls(functions, until);
    if (made.isEmpty()) {
      cause.notes().add("it makes too many calls to follow");
      return;
    }
    Map<String, List<StatementRun.ReturnedCall>> byName =
        made.get().stream().collect(Collectors.groupingBy(StatementRun.ReturnedCall::function));
    List<Statement.Term> read =
        terms.stream().flatMap(term -> inputsIn(term, byName.keySet())).toList();
    try (Replay replay = replays.open(run.start())) {
      for (Statement.Term term : read.stream().filter(each -> !each.isCall()).distinct().toList()) {
        addValue(cause, replay, term.text(), until, depth);
      }
    }
    Map<String, List<Statement.Term>> called =
        read.stream()
            .filter(Statement.Term::isCall)
            .collect(
                Collectors.groupingBy(
                    Statement.Term::function, LinkedHashMap::new, Collectors.toList()));
    called.forEach((name, calls) -> addResults(cause, calls, byName.get(name), depth));
  }

  private static Stream<Statement.Term> inputsIn(Statement.Term term, Set<String> ownFunctions) {
    return !term.isCall() || ownFunctions.contains(term.function())
        ? Stream.of(term)
        : term.arguments().stream()
            .flatMap(each -> each.terms().stream())
            .flatMap(each -> inputsIn(each, ownFunctions));
  }

  private void addValue(
      Link.Cause cause, Replay start, String expression, Moment until, int depth) {
    Moment moment = start.passed();
    Optional<String> value = examinee.valueAt(start, expression);
    if (value.isEmpty()) {
      cause.notes().add(expression + " has no value as the statement begins");
      return;
    }
    Link input = new Link(expression, value.get());
    Watch watch;
    try {
      watch = examinee.examine(start, examiner -> examiner.follow(expression, replays.hasProbes()));
    } catch (DebugException unfit) {
      input.breakOff(unfit.getMessage());
      cause.inputs().add(input);
      return;
    }
    if (!until.equals(moment)
        && replays
            .at(until, end -> watch.read(end.execution()))
            .differsFrom(watch.read(start.execution()))) {
      cause
          .notes()
          .add(
              expression
                  + " changed while the statement ran, so the value that it read is not known");
      return;
    }

    cause.inputs().add(input);
    later(input, depth - 1, () -> explainChange(input, watch, moment, depth - 1));
  }

  /** A compiler may make the calls in any order, so several of one function share their name. */
  private void addResults(
      Link.Cause cause,
      List<Statement.Term> calls,
      List<StatementRun.ReturnedCall> made,
      int depth) {
    String name = calls.get(0).function();
    if (calls.size() != made.size()) {
      cause.notes().add("URDB cannot tell which call of " + name + " gave a value here");
      return;
    }
    for (StatementRun.ReturnedCall call : made) {
      Link input =
          new Link(calls.size() == 1 ? calls.get(0).text() : name + "(...)", call.result());
      cause.inputs().add(input);
      later(input, depth - 1, () -> explainResult(input, call.lastStop(), depth - 1));
    }
  }

  private void explainResult(Link link, Moment lastStop, int depth) {
    StatementRun last = StatementRun.at(examinee, lastStop, "");
    Optional<StatementRun> returning = last.returnStatement();
    Link.Cause cause = link.explain(returning.orElse(last), "", true);
    if (returning.isPresent()) {
      StatementRun run = returning.get();
      addInputs(cause, run, run.statement().terms(), run.lastStopOfCall(), depth);
    } else {
      cause.notes().addAll(last.statement().gaps());
      cause.notes().add("the call ends here, and URDB finds no return that gave the value");
    }
  }
}
