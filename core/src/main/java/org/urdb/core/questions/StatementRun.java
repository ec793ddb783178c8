package org.urdb.core.questions;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.urdb.core.Filter;
import org.urdb.core.Halt;
import org.urdb.core.Moment;
import org.urdb.core.Replay;
import org.urdb.core.Replays;

/** One time that a statement ran, from its first stop. */
record StatementRun(
    Examinee examinee, Moment start, Stop stop, String function, Statement statement) {
  /** A call that it made itself, and that returned. */
  record ReturnedCall(String function, String result, Moment lastStop) {}

  private static final int MOST_CALLS = 24;

  /** After a return, the blocks that it leaves may make this many stops. */
  private static final int MOST_CLOSINGS = 6;

  /** A statement of several lines makes several stops, and {@code latest} may be any of them. */
  static StatementRun at(Examinee examinee, Moment latest, String target) {
    StatementRun run = read(examinee, latest, target);
    Statement whole = run.statement;
    for (int left = 2 * (whole.lastLine() - whole.firstLine()); left > 0; left--) {
      Optional<StatementRun> earlier =
          run.previous(target).filter(each -> each.statement.firstLine() == whole.firstLine());
      if (earlier.isEmpty()) {
        break;
      }
      run = earlier.get();
    }
    return run;
  }

  private static StatementRun read(Examinee examinee, Moment moment, String target) {
    try (Replay replay = examinee.replays().open(moment);
        Examiner examiner = examinee.examiners().apply(replay.execution())) {
      Examiner.Frame frame = examiner.frames().get(0);
      Statement statement =
          examinee.isEdited().test(frame.path())
              ? Statement.unread(frame.line(), "its file has been changed since it ran")
              : examiner.statement(target);
      return new StatementRun(
          examinee,
          moment,
          examinee.stopAt(replay, frame.path(), frame.line()),
          frame.function(),
          statement);
    }
  }

  String text() {
    return examinee.isEdited().test(stop.path())
        ? ""
        : new Examiner.Frame(function, stop.path(), stop.line()).text();
  }

  /** The one at the stop before, in the same call. */
  Optional<StatementRun> previous(String target) {
    Replays replays = examinee.replays();
    return replays
        .at(
            start,
            replay ->
                replay.halt().is(Halt.Flag.OPENS_CALL)
                    ? Optional.<Moment>empty()
                    : Author.stopInCaller(replays, replay, 0))
        .map(moment -> read(examinee, moment, target));
  }

  /** For the last in its call: the one that gave the call its value. */
  Optional<StatementRun> returnStatement() {
    Optional<StatementRun> run = Optional.of(this);
    for (int left = MOST_CLOSINGS;
        left > 0
            && run.filter(each -> !each.statement.returns() && each.statement.closesBlock())
                .isPresent();
        left--) {
      run = run.get().previous("").map(each -> at(examinee, each.start, ""));
    }
    return run.filter(each -> each.statement.returns());
  }

  /**
   * For a return: the last stop that counts as part of it, which may be in a call that it makes.
   */
  Moment lastStopOfCall() {
    if (statement.terms().stream().noneMatch(Statement.Term::isCall)) {
      return start;
    }
    Replays replays = examinee.replays();
    try (Replay replay = replays.open(start)) {
      Filter end = Filter.NONE.orEndOf(replay.execution().calls().subList(0, 1));
      do {
        replay.advance(replays.present(), end);
      } while (!replay.halt().is(Halt.Flag.ENDS_CALL) && !replay.hasReached(replays.present()));
      return replays.latestStop(replay, Filter.EVERY_STOP.in(stop.thread())).orElse(start);
    }
  }

  /** Those of these functions, by that stop. Nothing if it makes too many to tell. */
  Optional<List<ReturnedCall>> calls(Set<String> functions, Moment until) {
    List<ReturnedCall> made = new ArrayList<>();
    long own = examinee.replays().at(start, replay -> replay.execution().calls().get(0));
    Moment from = start;
    for (int left = MOST_CALLS; !functions.isEmpty() && from.isBefore(until); left--) {
      if (left == 0) {
        return Optional.empty();
      }
      from =
          examinee
              .replays()
              .at(from, replay -> passNextStop(replay, own, until, functions, made::add));
    }
    return Optional.of(made);
  }

  /** If that opens a call, the replay goes on to the end of it. Returns where it has come to. */
  private Moment passNextStop(
      Replay replay, long own, Moment until, Set<String> functions, Consumer<ReturnedCall> made) {
    Replays replays = examinee.replays();
    replay.advance(until, Filter.EVERY_STOP.in(stop.thread()));
    Halt halt = replay.halt();
    if (!halt.is(Halt.Flag.OPENS_CALL) || halt.thread() != stop.thread()) {
      return replays.momentOf(replay);
    }
    String name = lastName(examinee.examine(replay, Examiner::frames).get(0).function());
    boolean isWanted = functions.contains(name) && replay.execution().calls().indexOf(own) == 1;
    Optional<String> result =
        runToEnd(replay, own) && isWanted
            ? examinee.examine(replay, examiner -> examiner.result(halt.call()))
            : Optional.empty();
    Moment end = replays.momentOf(replay);
    result.ifPresent(
        value ->
            replays
                .latestStop(replay, Filter.stopsIn(List.of(halt.call())).in(stop.thread()))
                .ifPresent(last -> made.accept(new ReturnedCall(name, value, last))));
    return end;
  }

  /** Returns whether the call that opens here has returned. */
  private boolean runToEnd(Replay replay, long caller) {
    Filter end =
        Filter.stopsIn(List.of(caller)).in(stop.thread()).orEndOf(List.of(replay.halt().call()));
    Moment present = examinee.replays().present();
    while (!replay.hasReached(present)) {
      replay.advance(present, end);
      if (replay.hasMatched()
          || replay.halt().is(Halt.Flag.ENDS_CALL)
          || replay.match(end).endsStep()) {
        break;
      }
    }
    return replay.halt().is(Halt.Flag.ENDS_CALL) && !replay.halt().is(Halt.Flag.OPENS_CALL);
  }

  /** Without its class, package or parameters. */
  static String lastName(String function) {
    return function.replaceFirst("(?s)[(<].*", "").replaceFirst("(?s).*[.:]", "");
  }
}
