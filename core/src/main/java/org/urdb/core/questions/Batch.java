package org.urdb.core.questions;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.urdb.core.Execution;
import org.urdb.core.Sampler;
import org.urdb.core.Watch;

/** Samples that wait to be turned into text, each with what is known of where it was taken. */
final class Batch<T> {
  /** Rows come this often, which is soon enough to read and late enough to be worth a copy. */
  private static final Duration LONGEST_WAIT = Duration.ofMillis(150);

  private static final int LARGEST = 2000;

  private final Sampler sampler;
  private final List<T> places = new ArrayList<>();
  private long dueAt;

  Batch(Sampler sampler) {
    this.sampler = sampler;
  }

  void take(Execution execution, T place) {
    sampler.take(execution);
    places.add(place);
  }

  boolean isQuick() {
    return sampler.isQuick();
  }

  int size() {
    return places.size();
  }

  boolean isDue() {
    return !places.isEmpty()
        && (!isQuick() || places.size() >= LARGEST || System.nanoTime() > dueAt);
  }

  void flush(Execution execution, BiConsumer<T, List<Watch.Reading>> each) {
    List<List<Watch.Reading>> rows = sampler.collect(execution);
    for (int i = 0; i < rows.size(); i++) {
      each.accept(places.get(i), rows.get(i));
    }
    places.clear();
    dueAt = System.nanoTime() + LONGEST_WAIT.toNanos();
  }
}
