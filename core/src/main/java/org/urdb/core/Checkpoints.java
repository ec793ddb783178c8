package org.urdb.core;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;

/** The checkpoints that are kept, within their budget. */
final class Checkpoints implements AutoCloseable {
  /** A pinned checkpoint holds a state that no replay can produce. */
  record Kept(Moment moment, Checkpoint checkpoint, long nanos, long progress, boolean pinned) {}

  private final NavigableMap<Moment, Kept> kept = new TreeMap<>();
  private final CheckpointEngine engine;
  private final Budget.Share count;
  private final Budget.Share memory;
  private long focusNanos;

  /** Of all together. Measuring takes longer the more there are, so it waits until this is high. */
  private long bytesAtMost;

  Checkpoints(CheckpointEngine engine, CheckpointBudget budget) {
    this.engine = engine;
    count = budget.count().share();
    memory = budget.memory().share();
  }

  void take(Moment moment, Execution execution, long progress, boolean pinned) {
    if (!pinned && kept.containsKey(moment)) {
      return;
    }
    focusNanos = execution.halt().processorTime().toNanos();
    Checkpoint taken = engine.take(execution);
    bytesAtMost += taken.bytesAtMost();
    Kept replaced = kept.put(moment, new Kept(moment, taken, focusNanos, progress, pinned));
    if (replaced != null) {
      replaced.checkpoint().close();
    }
  }

  void adopt(Snapshot.Kept<Checkpoint> each) {
    bytesAtMost += each.checkpoint().bytesAtMost();
    kept.put(
        each.moment(),
        new Kept(each.moment(), each.checkpoint(), each.nanos(), each.progress(), each.pinned()));
  }

  List<Snapshot.Kept<Checkpoint>> all() {
    return kept.values().stream()
        .map(
            each ->
                new Snapshot.Kept<>(
                    each.moment(), each.checkpoint(), each.nanos(), each.progress(), each.pinned()))
        .toList();
  }

  Optional<Kept> atOrBefore(Moment moment) {
    return Optional.ofNullable(kept.floorEntry(moment)).map(Map.Entry::getValue);
  }

  Optional<Moment> before(Moment moment) {
    return Optional.ofNullable(kept.lowerKey(moment));
  }

  Optional<Kept> firstWith(Predicate<Kept> test) {
    return kept.values().stream().filter(test).findFirst();
  }

  void drop(Moment moment) {
    kept.remove(moment).checkpoint().close();
  }

  void dropBefore(Moment moment) {
    List.copyOf(kept.headMap(moment).keySet()).forEach(this::drop);
  }

  /** Drops what can be made again until the limits are met, and says whether they are. */
  boolean thin() {
    while (isOverLimit()) {
      Optional<Moment> victim = leastMissed();
      if (victim.isEmpty()) {
        return false;
      }
      drop(victim.get());
    }
    return true;
  }

  private boolean isOverLimit() {
    if (kept.size() > count.allowance(kept.size())) {
      return true;
    }
    long estimate = Math.min(bytesAtMost, total(Checkpoint::bytesAtMost));
    if (estimate <= memory.allowance(estimate)) {
      return false;
    }
    long bytes = total(Checkpoint::bytes);
    // What they still share with the real process may become theirs alone.
    bytesAtMost = bytes + kept.lastEntry().getValue().checkpoint().bytesAtMost();
    return bytes > memory.allowance(bytes);
  }

  private long total(Function<Checkpoint, Long> size) {
    return kept.values().stream().mapToLong(each -> size.apply(each.checkpoint())).sum();
  }

  private Optional<Moment> leastMissed() {
    List<Kept> all = List.copyOf(kept.values());
    long[] nanos = all.stream().mapToLong(Kept::nanos).toArray();
    int victim = Thinning.leastMissed(nanos, focusNanos, i -> !all.get(i).pinned());
    return victim < 0 ? Optional.empty() : Optional.of(all.get(victim).moment());
  }

  @Override
  public void close() {
    List.copyOf(kept.keySet()).forEach(this::drop);
    count.close();
    memory.close();
  }
}
