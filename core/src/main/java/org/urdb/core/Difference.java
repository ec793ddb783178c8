package org.urdb.core;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.urdb.core.Watch.Outline;

/** Says which parts of a container have changed, such as "[3] = 'nut' is added". */
public final class Difference {
  /** A part's index before and after, or {@link #ABSENT}. */
  private record Pair(int before, int after) {}

  /** A part of the value at one of the two moments. */
  record Part(
      Function<List<Integer>, Optional<Outline>> outlines, List<Integer> path, Outline outline) {
    Part child(int index) {
      List<Integer> longer = Stream.concat(path.stream(), Stream.of(index)).toList();
      return new Part(outlines, longer, outlines.apply(longer).orElse(UNKNOWN));
    }

    int size() {
      return outline.names().size();
    }

    String name(int index) {
      return outline.names().get(index);
    }

    String digest(int index) {
      return outline.digests().get(index);
    }
  }

  private static final Outline UNKNOWN =
      new Outline("...", Outline.Kind.WHOLE, List.of(), List.of());
  private static final int ABSENT = -1;
  private static final int MOST_NAMED = 3;

  /** Objects that refer to each other differ at every depth. */
  private static final int DEEPEST = 8;

  /** Two values this short are easier to read whole, if they have nothing in common. */
  private static final int SHORT_TEXT = 60;

  private final List<String> named = new ArrayList<>();
  private int unnamed;

  private Difference() {}

  /** Empty if the two are better shown whole. */
  static String between(Part before, Part after) {
    List<Pair> changed = changesIn(before, after);
    Difference difference = new Difference();
    changed.forEach(pair -> difference.add("", before, after, pair));
    return String.join(", ", difference.named)
        + (difference.unnamed == 0 ? "" : ", and " + difference.unnamed + " more");
  }

  private void add(String owner, Part before, Part after, Pair pair) {
    if (named.size() == MOST_NAMED) {
      unnamed++;
    } else if (pair.before() == ABSENT) {
      named.add(withValue(owner, after, pair.after()) + " is added");
    } else if (pair.after() == ABSENT) {
      named.add(withValue(owner, before, pair.before()) + " is removed");
    } else {
      String name = owner + after.name(pair.after());
      Part old = before.child(pair.before());
      Part now = after.child(pair.after());
      List<Pair> inner = now.path().size() < DEEPEST ? changesIn(old, now) : List.of();
      inner.forEach(each -> add(name, old, now, each));
      if (inner.isEmpty()) {
        named.add(name + ": " + old.outline().text() + " → " + now.outline().text());
      }
    }
  }

  private static String withValue(String owner, Part container, int index) {
    if (container.outline().kind() == Outline.Kind.SET) {
      return (owner.isEmpty() ? "" : owner + ": ") + container.name(index);
    }
    return owner + container.name(index) + " = " + container.child(index).outline().text();
  }

  private static List<Pair> changesIn(Part before, Part after) {
    Outline.Kind kind = after.outline().kind();
    if (kind != before.outline().kind()) {
      return List.of();
    }
    boolean byName = kind != Outline.Kind.LIST && hasUniqueNames(before) && hasUniqueNames(after);
    List<Pair> changed =
        (byName ? byName(before, after) : byOrder(before, after))
            .stream()
                .filter(
                    pair ->
                        pair.before() == ABSENT
                            || pair.after() == ABSENT
                            || !before.digest(pair.before()).equals(after.digest(pair.after())))
                .toList();
    boolean isReplaced =
        before.size() > 1
            && changed.stream().filter(pair -> pair.before() != ABSENT).count() == before.size();
    boolean isShort =
        Math.max(before.outline().text().length(), after.outline().text().length()) <= SHORT_TEXT;
    return isReplaced && isShort && !before.outline().text().equals(after.outline().text())
        ? List.of()
        : changed;
  }

  private static boolean hasUniqueNames(Part container) {
    return Set.copyOf(container.outline().names()).size() == container.size();
  }

  private static List<Pair> byName(Part before, Part after) {
    Map<String, Integer> unmatched = new LinkedHashMap<>();
    IntStream.range(0, before.size()).forEach(index -> unmatched.put(before.name(index), index));
    List<Pair> pairs = new ArrayList<>();
    for (int index = 0; index < after.size(); index++) {
      pairs.add(
          new Pair(Objects.requireNonNullElse(unmatched.remove(after.name(index)), ABSENT), index));
    }
    unmatched.values().forEach(index -> pairs.add(new Pair(index, ABSENT)));
    return pairs;
  }

  /** Leaves out what both begin and end with, so that an insertion does not shift the rest. */
  private static List<Pair> byOrder(Part before, Part after) {
    int shared = Math.min(before.size(), after.size());
    int start = 0;
    while (start < shared && before.digest(start).equals(after.digest(start))) {
      start++;
    }
    int end = 0;
    while (start + end < shared
        && before.digest(before.size() - 1 - end).equals(after.digest(after.size() - 1 - end))) {
      end++;
    }
    List<Pair> pairs = new ArrayList<>();
    for (int index = start; index < Math.max(before.size(), after.size()) - end; index++) {
      pairs.add(
          new Pair(
              index < before.size() - end ? index : ABSENT,
              index < after.size() - end ? index : ABSENT));
    }
    return pairs;
  }

  /**
   * Between the values of two watches, which may be in two programs. Empty unless both have parts.
   */
  public static String between(Watch one, Execution ones, Watch other, Execution others) {
    return whole(one, ones)
        .flatMap(first -> whole(other, others).map(second -> between(first, second)))
        .orElse("");
  }

  private static Optional<Part> whole(Watch watch, Execution execution) {
    return watch
        .outline(execution, List.of())
        .filter(outline -> outline.kind() != Watch.Outline.Kind.WHOLE)
        .map(outline -> new Part(path -> watch.outline(execution, path), List.of(), outline));
  }
}
