package org.urdb.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.urdb.core.Watch.Outline;

class DifferenceTest {
  @Test
  void oneEditAnywhereInAListIsNamedAlone() {
    Random random = new Random(Long.getLong("urdb.seed", 1));
    for (int round = 0; round < 200; round++) {
      List<Integer> before = IntStream.range(0, 2 + random.nextInt(50)).boxed().toList();
      int index = random.nextInt(before.size());
      List<Integer> longer = new ArrayList<>(before);
      longer.add(index, -1);
      List<Integer> changed = new ArrayList<>(before);
      changed.set(index, -1);
      assertThat(between(before, longer)).isEqualTo("[%d] = -1 is added", index);
      assertThat(between(longer, before)).isEqualTo("[%d] = -1 is removed", index);
      assertThat(between(before, changed)).isEqualTo("[%d]: %d → -1", index, index);
    }
  }

  @Test
  void followsAChangeIntoItsPartAndCountsThoseThatItDoesNotName() {
    assertThat(between(List.of(List.of(1, 2), 3), List.of(List.of(1, 5), 3)))
        .isEqualTo("[0][1]: 2 → 5");
    assertThat(between(List.of(), List.of(1, 2, 3, 4, 5)))
        .startsWith("[0] = 1 is added, ")
        .endsWith("[2] = 3 is added, and 2 more");
  }

  @Test
  void shortListsWithNothingInCommonAreLeftWhole() {
    assertThat(between(List.of(1, 2), List.of(3, 4))).isEmpty();
  }

  private static String between(List<?> before, List<?> after) {
    return Difference.between(whole(before), whole(after));
  }

  private static Difference.Part whole(List<?> value) {
    return new Difference.Part(
        path -> Optional.of(outline(value, path)), List.of(), outline(value, List.of()));
  }

  private static Outline outline(Object value, List<Integer> path) {
    if (!(value instanceof List<?> items)) {
      return new Outline(value.toString(), Outline.Kind.WHOLE, List.of(), List.of());
    }
    if (!path.isEmpty()) {
      return outline(items.get(path.get(0)), path.subList(1, path.size()));
    }
    return new Outline(
        value.toString(),
        Outline.Kind.LIST,
        IntStream.range(0, items.size()).mapToObj(index -> "[" + index + "]").toList(),
        items.stream().map(Object::toString).toList());
  }
}
