package org.urdb.core.questions;

import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/** Counts the rows of one stretch, and says which of them are on the page that is wanted. */
final class Window {
  private final long first;
  private final LongSupplier end;
  private final boolean countsAll;
  private final Consumer<List<Row>> rows;
  private final AtomicLong count;

  /** {@code end} may fall, as earlier stretches find rows. */
  Window(
      long first, LongSupplier end, boolean countsAll, AtomicLong count, Consumer<List<Row>> rows) {
    this.first = first;
    this.end = end;
    this.countsAll = countsAll;
    this.count = count;
    this.rows = rows;
  }

  /** Counts one, and returns whether it is to be shown. */
  boolean wantsNext() {
    long number = count.getAndIncrement();
    return number >= first && number < end.getAsLong();
  }

  /** How many from here on need only be counted. */
  long unwanted() {
    return isFull() ? Long.MAX_VALUE : Math.max(0, first - count.get());
  }

  void skip(long unseen) {
    count.addAndGet(unseen);
  }

  void show(List<Row> wanted) {
    if (!wanted.isEmpty()) {
      rows.accept(wanted);
    }
  }

  boolean isDone() {
    return !countsAll && isFull();
  }

  private boolean isFull() {
    return count.get() >= end.getAsLong();
  }
}
