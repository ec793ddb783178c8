package org.urdb.personalities;

import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Seeded bad input. -Durdb.seed and -Durdb.rounds=N, a factor, search further. */
public final class Mangler {
  private static final long SEED = Long.getLong("urdb.seed", 1);
  private static final int FACTOR = Integer.getInteger("urdb.rounds", 1);
  private static final List<Integer> EDGES = List.of(0, 1, 0x7f, 0x80, 0xff);

  public final Random random;

  private Mangler(long seed) {
    random = new Random(seed);
  }

  /** The time limit only turns a hang into a failure. */
  public static void repeat(int rounds, Consumer<Mangler> check) {
    assertTimeoutPreemptively(
        Duration.ofMinutes(FACTOR),
        () -> {
          Random seeds = new Random(SEED);
          for (int round = 0; round < rounds * FACTOR; round++) {
            try {
              check.accept(new Mangler(seeds.nextLong()));
            } catch (RuntimeException | AssertionError failure) {
              throw new AssertionError("Round " + round + " of seed " + SEED, failure);
            }
          }
        });
  }

  public <T> T oneOf(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  public String soup(List<String> pieces, int most) {
    return Stream.generate(() -> oneOf(pieces))
        .limit(random.nextInt(most + 1))
        .collect(Collectors.joining());
  }

  /** Puts pieces into the text, and takes stretches out. */
  public String edit(String text, List<String> pieces) {
    StringBuilder edited = new StringBuilder(text);
    for (int left = random.nextInt(3); left >= 0; left--) {
      int start = random.nextInt(edited.length() + 1);
      edited.replace(start, start + random.nextInt(6), soup(pieces, 2));
    }
    return edited.toString();
  }

  /** Overwrites a few short runs between two offsets. */
  public void damage(byte[] bytes, int start, int end) {
    for (int left = random.nextInt(3); left >= 0; left--) {
      int at = random.nextInt(start, end);
      int value = random.nextBoolean() ? oneOf(EDGES) : random.nextInt();
      for (int run = oneOf(List.of(1, 1, 2, 4, 8)); run > 0 && at < end; run--) {
        bytes[at++] = (byte) value;
      }
    }
  }
}
