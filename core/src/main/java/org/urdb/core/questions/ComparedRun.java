package org.urdb.core.questions;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.urdb.core.Change;
import org.urdb.core.DebugException;
import org.urdb.core.Difference;
import org.urdb.core.Filter;
import org.urdb.core.Moment;
import org.urdb.core.Replay;
import org.urdb.core.Replays;
import org.urdb.core.Watch;

/** One of the two programs that are compared, and how far its changes have been read. */
final class ComparedRun implements AutoCloseable {
  /** What a probe finds at a stop. {@code place} is its functions and the text of its line. */
  record Look(Moment moment, List<String> place, String value) {}

  /** A statement at which the runs may part, and a moment with the value that it leaves. */
  record Candidate(Moment stop, Moment withValue, Comparison.Side side) {}

  /** Each side reads on for this long before the two are compared. */
  private static final Duration READING = Duration.ofMillis(100);

  final Deque<Changes.Found> unread = new ArrayDeque<>();
  final Replays replays;
  private final Examinee examinee;
  private final String expression;
  private final int depth;
  private final Watch watch;
  private Replay replay;
  private Changes changes;
  private long reach;

  ComparedRun(Examinee examinee, String expression, int depth) {
    this.examinee = examinee;
    this.expression = expression;
    this.depth = depth;
    replays = examinee.replays();
    watch =
        replays.atPresent(
            cursor -> examinee.examine(cursor, examiner -> examiner.roaming(expression)));
  }

  /** The value that it has there counts as its first change. */
  void startAt(Moment moment) {
    close();
    unread.clear();
    reach = 1;
    replay = replays.open(moment);
    changes =
        new Changes(
            examinee,
            replay,
            watch,
            new Changes.Rules(false, true, depth),
            Watch.Reading.ABSENT,
            unread::addAll);
    changes.look();
  }

  long tick() {
    return replay.tick();
  }

  boolean hasNoMoreChanges() {
    return unread.isEmpty() && replay.hasReached(replays.present());
  }

  /** Reads more changes, unless some are waiting to be compared. */
  void readOn() {
    long deadline = System.nanoTime() + READING.toNanos();
    boolean isWanted = unread.isEmpty();
    Moment limit = replay.passed();
    while (isWanted && System.nanoTime() < deadline && !replay.hasReached(replays.present())) {
      if (replay.hasReached(limit)) {
        reach *= 2;
        limit = Moment.startOf(replay.tick() + reach).orEarlier(replays.present());
      }
      changes.advance(limit, replays.present());
    }
    reach = Math.max(1, reach / 4);
    changes.flush(replay.execution());
  }

  /** At the first stop from that tick on. The value is empty if no frame there has one. */
  Look lookAt(long tick) {
    try (Replay probe = replays.open(Moment.startOf(tick).orEarlier(replays.present()))) {
      if (!probe.isAtStop() && !probe.hasReached(replays.present())) {
        probe.runToStop(replays.present());
      }
      return examinee.examine(
          probe,
          examiner -> {
            List<Examiner.Frame> frames = examiner.frames();
            List<String> place =
                new ArrayList<>(frames.stream().map(Examiner.Frame::function).toList());
            place.add(frames.get(0).text());
            String digest = frames.size() > depth ? "" : watch.read(probe.execution()).digest();
            return new Look(
                probe.passed(),
                place,
                digest.isEmpty() ? valueInCallers(examiner, frames.size()) : digest);
          });
    }
  }

  private String valueInCallers(Examiner examiner, int frames) {
    for (int level = Math.max(1, frames - depth); level < frames; level++) {
      try {
        return examiner.valueOf(expression, level).replaceAll("0x\\p{XDigit}{5,}", "0x");
      } catch (DebugException notHere) {
        // The next caller may have it.
      }
    }
    return "";
  }

  /** The statement of its next change, or with none, its last. */
  Candidate nextCandidate(String common) {
    if (unread.isEmpty()) {
      Moment last =
          replays.stopBefore(replays.present(), Filter.EVERY_STOP).orElse(replays.present());
      return new Candidate(
          last, last, new Comparison.Side(frameAt(last), common, Comparison.Effect.ENDS));
    }
    Moment after = unread.peek().moment(replays);
    Watch bound =
        replays.at(after, there -> examinee.examine(there, examiner -> examiner.watch(expression)));
    Change change = replays.lastChange(bound, after);
    Moment stop =
        change.moment().isEmpty() ? after : Author.of(examinee, bound, change, after).stop();
    return new Candidate(
        stop,
        after,
        new Comparison.Side(
            frameAt(stop), unread.peek().after().text(), Comparison.Effect.CHANGES));
  }

  /**
   * The statement at that stop, if it is the other run's too and comes before this run's own turn.
   */
  Optional<Candidate> keeping(String common, Moment wanted, Examiner.Frame others, Candidate own) {
    if (!wanted.isBefore(own.stop()) || wanted.isBefore(replays.first())) {
      return Optional.empty();
    }
    try (Replay probe = replays.open(Moment.startOf(wanted.tick()).orLater(replays.first()))) {
      while (!probe.hasReached(wanted)) {
        probe.runToStop(own.stop());
      }
      return Optional.of(probe.passed())
          .filter(wanted::equals)
          .map(this::frameAt)
          .filter(frame -> correspond(frame, others))
          .map(
              frame ->
                  new Candidate(
                      wanted, wanted, new Comparison.Side(frame, common, Comparison.Effect.KEEPS)));
    }
  }

  /** Which parts of its value the other's differs in, if both are containers. */
  String differenceTo(Candidate own, ComparedRun other, Candidate others) {
    try (Replay here = replays.open(own.withValue());
        Replay there = other.replays.open(others.withValue())) {
      return Difference.between(watch, here.execution(), other.watch, there.execution());
    }
  }

  /** A line that has been edited is known by its neighbours. */
  private static boolean correspond(Examiner.Frame one, Examiner.Frame other) {
    IntPredicate isSame =
        offset ->
            new Examiner.Frame("", one.path(), one.line() + offset)
                .text()
                .equals(new Examiner.Frame("", other.path(), other.line() + offset).text());
    return one.function().equals(other.function())
        && (isSame.test(0) || (isSame.test(-1) && isSame.test(1)));
  }

  private Examiner.Frame frameAt(Moment stop) {
    List<Examiner.Frame> frames =
        replays.at(stop, there -> examinee.examine(there, Examiner::frames));
    return frames.get(Math.max(0, frames.size() - depth));
  }

  @Override
  public void close() {
    if (replay != null) {
      replay.close();
    }
  }
}
