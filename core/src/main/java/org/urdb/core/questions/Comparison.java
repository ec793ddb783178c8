package org.urdb.core.questions;

import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import org.urdb.core.Moment;
import org.urdb.core.Watch;

/**
 * Finds where two runs part. Their statements need not correspond, so what is compared is the
 * sequence of values that an expression takes in each.
 */
public final class Comparison {
  /** A statement of one run, and the value after it. */
  public record Side(Examiner.Frame statement, String value, Effect effect) {}

  /**
   * What the statement does to the value. One that ends is the last of a run with no more changes.
   */
  public enum Effect {
    CHANGES,
    KEEPS,
    ENDS
  }

  /**
   * Where the runs part, if they do.
   *
   * @param common the last value that both had, if they had one
   * @param sides none if the runs do not part
   * @param difference from the first value to the second, if they are containers
   * @param exact whether every stop before that was looked at
   */
  public record Verdict(
      Optional<String> common, List<Side> sides, String difference, boolean exact) {}

  /** As in a reverse watch. It doubles each time that bisection has been tried. */
  private static final Duration EXACT_FOR = Duration.ofMillis(500);

  /** With fewer changes than this, the value stands still, and tells nothing of the pace. */
  private static final int CHANGES_FOR_PACE = 4;

  /** Looking at every stop in this many ticks takes no longer than another probe. */
  private static final long NEAR_TICKS = 200;

  /** Up to this many ticks, bisection waits longer, so a small program gets the exact answer. */
  private static final long SHORT_RUN_TICKS = 20_000;

  private static final Duration EXACT_IF_SHORT_FOR = Duration.ofSeconds(10);

  private record Pair(long one, long other) {}

  private final ComparedRun one;
  private final ComparedRun other;
  private final ExecutorService secondThread;

  /** The ticks at which both got the same value, since bisection was last tried. */
  private final List<Pair> agreements = new ArrayList<>();

  private Optional<String> common = Optional.empty();
  private boolean exact = true;

  private Comparison(ComparedRun one, ComparedRun other, ExecutorService secondThread) {
    this.one = one;
    this.other = other;
    this.secondThread = secondThread;
  }

  /** Stops with more than {@code depth} calls on the stack are passed over. */
  public static Verdict of(
      Examinee one, Examinee other, String expression, int depth, boolean mayBisect) {
    ExecutorService secondThread = Executors.newSingleThreadExecutor();
    try (ComparedRun first = new ComparedRun(one, expression, depth);
        ComparedRun second = new ComparedRun(other, expression, depth)) {
      return new Comparison(first, second, secondThread).run(mayBisect);
    } finally {
      secondThread.shutdown();
    }
  }

  private Verdict run(boolean mayBisect) {
    one.startAt(one.replays.first());
    other.startAt(other.replays.first());
    agreements.add(new Pair(one.tick(), other.tick()));
    boolean isShort = one.replays.present().tick() - one.tick() <= SHORT_RUN_TICKS;
    long patience = (isShort ? EXACT_IF_SHORT_FOR : EXACT_FOR).toNanos();
    long deadline = System.nanoTime() + patience;
    while (true) {
      inBoth(
          version -> {
            version.readOn();
            return true;
          });
      if (!agreeSoFar()) {
        return parting();
      }
      if (one.hasNoMoreChanges() && other.hasNoMoreChanges()) {
        return new Verdict(common, List.of(), "", exact);
      }
      if (mayBisect && System.nanoTime() > deadline) {
        bisect();
        patience *= 2;
        deadline = System.nanoTime() + patience;
      } else if (!mayBisect) {
        agreements.subList(0, agreements.size() - 1).clear();
      }
    }
  }

  /**
   * The next change of each. But one run may have come to the very statement of the other's change,
   * and have kept its value there. Then that is where they part.
   */
  private Verdict parting() {
    String kept = common.orElse(Watch.Reading.ABSENT.text());
    List<ComparedRun.Candidate> candidates = inBoth(version -> version.nextCandidate(kept));
    ComparedRun.Candidate first = candidates.get(0);
    ComparedRun.Candidate second = candidates.get(1);
    Pair agreed = agreements.get(agreements.size() - 1);
    long lead = agreed.other() - agreed.one();
    ComparedRun.Candidate ones = keeping(one, kept, second, -lead, first).orElse(first);
    ComparedRun.Candidate others = keeping(other, kept, first, lead, second).orElse(second);
    return new Verdict(
        common, List.of(ones.side(), others.side()), one.differenceTo(ones, other, others), exact);
  }

  private static Optional<ComparedRun.Candidate> keeping(
      ComparedRun version,
      String value,
      ComparedRun.Candidate others,
      long lead,
      ComparedRun.Candidate own) {
    Moment there = new Moment(others.stop().tick() + lead, others.stop().stop(), 0);
    return others.side().effect() == Effect.CHANGES
        ? version.keeping(value, there, others.side().statement(), own)
        : Optional.empty();
  }

  private boolean agreeSoFar() {
    while (!one.unread.isEmpty() && !other.unread.isEmpty()) {
      if (one.unread.peek().after().differsFrom(other.unread.peek().after())) {
        return false;
      }
      common = Optional.of(one.unread.peek().after().text());
      agreements.add(new Pair(one.unread.remove().at().tick(), other.unread.remove().at().tick()));
    }
    return !(one.hasNoMoreChanges() && !other.unread.isEmpty())
        && !(other.hasNoMoreChanges() && !one.unread.isEmpty());
  }

  /** Skips ahead, as far as probes find both runs at the same line with the same value. */
  private void bisect() {
    Pair origin = agreements.get(agreements.size() - 1);
    boolean isStill = agreements.size() < CHANGES_FOR_PACE;
    Pair pace = isStill ? new Pair(1, 1) : paceFrom(agreements.get(agreements.size() / 2), origin);
    String still = isStill ? one.lookAt(origin.one() + 1).value() : "";
    long low = 0;
    long high =
        Math.min(
            (one.replays.present().tick() - origin.one()) / pace.one(),
            (other.replays.present().tick() - origin.other()) / pace.other());
    List<ComparedRun.Look> furthest = List.of();
    while (high - low > Math.max(1, NEAR_TICKS / pace.one())) {
      long middle = (low + high) / 2;
      List<ComparedRun.Look> looks =
          inBoth(
              version ->
                  version.lookAt(
                      version.equals(one)
                          ? origin.one() + middle * pace.one()
                          : origin.other() + middle * pace.other()));
      String value = looks.get(0).value();
      boolean agree =
          !value.isEmpty()
              && value.equals(looks.get(1).value())
              && (looks.get(0).place().equals(looks.get(1).place()) || value.equals(still));
      low = agree ? middle : low;
      high = agree ? high : middle;
      furthest = agree ? looks : furthest;
    }
    agreements.clear();
    if (!furthest.isEmpty()
        && furthest.get(0).moment().tick() > one.tick()
        && furthest.get(1).moment().tick() > other.tick()) {
      one.startAt(furthest.get(0).moment());
      other.startAt(furthest.get(1).moment());
      agreements.add(new Pair(one.tick(), other.tick()));
      exact = false;
    } else {
      agreements.add(origin);
    }
  }

  /** How many ticks of the other run go with how many of the one. */
  private static Pair paceFrom(Pair earlier, Pair later) {
    long one = Math.max(1, later.one() - earlier.one());
    long other = Math.max(1, later.other() - earlier.other());
    long divisor = BigInteger.valueOf(one).gcd(BigInteger.valueOf(other)).longValue();
    return new Pair(one / divisor, other / divisor);
  }

  private <T> List<T> inBoth(Function<ComparedRun, T> work) {
    CompletableFuture<T> second =
        CompletableFuture.supplyAsync(() -> work.apply(other), secondThread);
    try {
      return List.of(work.apply(one), second.join());
    } catch (CompletionException failure) {
      throw failure.getCause() instanceof RuntimeException cause ? cause : failure;
    } finally {
      second.exceptionally(any -> null).join();
    }
  }
}
