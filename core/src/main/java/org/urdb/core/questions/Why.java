package org.urdb.core.questions;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.urdb.core.Cancelled;
import org.urdb.core.Change;
import org.urdb.core.DebugException;
import org.urdb.core.Filter;
import org.urdb.core.Halt;
import org.urdb.core.Moment;
import org.urdb.core.Replay;
import org.urdb.core.Replays;
import org.urdb.core.Watch;

/**
 * Finds where a value came from: its last change, the values that the statement read, and theirs in
 * turn. The text of a statement only says what to look for. Each value and change is from a replay.
 */
public final class Why {
  private static final Set<String> RECEIVERS = Set.of("self", "cls", "this");

  /** After a return, blocks that it leaves may make this many stops. */
  private static final int MOST_CLOSINGS = 6;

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
    if (change.moment().isEmpty()) {
      link.breakOff(
          change.exact()
              ? "it has had this value since the first stop"
              : "bisection found no change");
      return;
    }
    Author author = Author.of(examinee, watch, change, from);
    StatementRun run =
        StatementRun.at(examinee, author.stop(), author.isCaller() ? "" : link.expression());
    Link.Cause cause = link.explain(run, change.before(), change.exact());
    if (!author.doubt().isEmpty()) {
      cause.notes().add(author.doubt());
    } else if (explained.containsKey(List.of(author, link.expression()))) {
      Link.Cause same = explained.get(List.of(author, link.expression()));
      cause
          .notes()
          .addAll(
              same.inputs().isEmpty()
                  ? same.notes()
                  : List.of("its inputs are shown at another place in this chain"));
    } else if (author.isCaller()) {
      Examiner.Arguments given =
          replays.at(author.until(), replay -> examinee.examine(replay, Examiner::arguments));
      Moment last =
          replays
              .at(author.until(), replay -> replays.latestStop(replay, Filter.EVERY_STOP))
              .orElseThrow();
      argumentFor(link.expression(), given, run, cause.notes())
          .ifPresent(argument -> addInputs(cause, run, argument.terms(), last, depth));
    } else {
      addInputs(cause, run, run.statement().terms(), author.until(), depth);
    }
    explained.putIfAbsent(List.of(author, link.expression()), cause);
  }

  /** Of the call in the statement that was given these. If there is none, a note says why. */
  private Optional<Statement.Argument> argumentFor(
      String expression, Examiner.Arguments given, StatementRun run, List<String> notes) {
    OptionalInt index = given.indexIn(expression);
    if (index.isEmpty()) {
      notes.add("its call begins here, and it is no single parameter of that");
      return Optional.empty();
    }
    List<Statement.Argument> candidates =
        run.statement().terms().stream()
            .flatMap(Statement.Term::all)
            .filter(term -> term.function().equals(StatementRun.lastName(given.calledAs())))
            .flatMap(call -> argumentAt(call, given.names(), index.getAsInt()).stream())
            .distinct()
            .toList();
    if (candidates.size() > 1) {
      candidates =
          candidates.stream()
              .filter(each -> mayBe(each, given.values().get(index.getAsInt()), run))
              .toList();
    }
    if (candidates.size() != 1) {
      notes.addAll(run.statement().gaps());
      notes.add("URDB cannot tell which argument here gave " + given.names().get(index.getAsInt()));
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

  private boolean mayBe(Statement.Argument argument, String value, StatementRun run) {
    boolean hasCalls = argument.terms().stream().anyMatch(Statement.Term::isCall);
    return hasCalls
        || replays
            .at(run.start(), replay -> valueAt(replay, argument.text()))
            .map(value::equals)
            .orElse(true);
  }

  private Optional<String> valueAt(Replay replay, String expression) {
    try {
      return Optional.of(examinee.examine(replay, examiner -> examiner.valueOf(expression, 0)));
    } catch (DebugException none) {
      return Optional.empty();
    }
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
    Optional<List<StatementRun.Made>> made = run.calls(functions, until);
    if (made.isEmpty()) {
      cause.notes().add("it makes too many calls to follow");
      return;
    }
    Map<String, List<StatementRun.Made>> byName =
        made.get().stream().collect(Collectors.groupingBy(StatementRun.Made::function));
    List<Statement.Term> read =
        terms.stream().flatMap(term -> opened(term, byName.keySet())).toList();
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

  private static Stream<Statement.Term> opened(Statement.Term term, Set<String> ownFunctions) {
    return !term.isCall() || ownFunctions.contains(term.function())
        ? Stream.of(term)
        : term.arguments().stream()
            .flatMap(each -> each.terms().stream())
            .flatMap(each -> opened(each, ownFunctions));
  }

  private void addValue(
      Link.Cause cause, Replay start, String expression, Moment until, int depth) {
    Moment moment = start.passed();
    Optional<String> value = valueAt(start, expression);
    if (value.isEmpty()) {
      cause.notes().add(expression + " has no value as the statement begins");
      return;
    }
    Watch watch;
    try {
      watch = examinee.examine(start, examiner -> examiner.follow(expression, replays.hasProbes()));
    } catch (DebugException unfit) {
      cause.inputs().add(new Link(expression, value.get()));
      cause.inputs().get(cause.inputs().size() - 1).breakOff(unfit.getMessage());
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
    Link input = new Link(expression, value.get());
    cause.inputs().add(input);
    later(input, depth - 1, () -> explainChange(input, watch, moment, depth - 1));
  }

  /** A compiler may make the calls in any order, so several of one function share their name. */
  private void addResults(
      Link.Cause cause, List<Statement.Term> calls, List<StatementRun.Made> made, int depth) {
    String name = calls.get(0).function();
    if (calls.size() != made.size()) {
      cause.notes().add("URDB cannot tell which call of " + name + " gave a value here");
      return;
    }
    for (StatementRun.Made call : made) {
      Link input =
          new Link(calls.size() == 1 ? calls.get(0).text() : name + "(...)", call.result());
      cause.inputs().add(input);
      later(input, depth - 1, () -> explainResult(input, call.lastStop(), depth - 1));
    }
  }

  private void explainResult(Link link, Moment lastStop, int depth) {
    StatementRun last = StatementRun.at(examinee, lastStop, "");
    Optional<StatementRun> run = Optional.of(last);
    for (int left = MOST_CLOSINGS;
        left > 0
            && run.filter(each -> !each.statement().returns() && each.statement().closesBlock())
                .isPresent();
        left--) {
      run = run.get().previous("").map(each -> StatementRun.at(examinee, each.start(), ""));
    }
    StatementRun returning = run.filter(each -> each.statement().returns()).orElse(last);
    Link.Cause cause = link.explain(returning, "", true);
    if (returning.statement().returns()) {
      addInputs(cause, returning, returning.statement().terms(), lastStopOf(returning), depth);
    } else {
      cause.notes().addAll(last.statement().gaps());
      cause.notes().add("the call ends here, and URDB finds no return that gave the value");
    }
  }

  /** The last stop before its call is over, which may be in a call that it makes. */
  private Moment lastStopOf(StatementRun run) {
    Filter own = Filter.EVERY_STOP.in(run.stop().thread());
    if (run.statement().terms().stream().noneMatch(Statement.Term::isCall)) {
      return run.start();
    }
    try (Replay replay = replays.open(run.start())) {
      long call = replay.execution().calls().get(0);
      Filter end = Filter.NONE.orEndOf(List.of(call));
      do {
        replay.advance(replays.present(), end);
      } while (!replay.halt().is(Halt.Flag.ENDS_CALL) && !replay.hasReached(replays.present()));
      return replays.latestStop(replay, own).orElse(run.start());
    }
  }
}
