package org.urdb.core.questions;

import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.urdb.core.Stretches;

/** Finds one page of a list. It remembers only how many rows each stretch of the past has. */
final class Pager {
  /** Finds the rows of a stretch. Any thread may call it. */
  interface Scan {
    void run(Stretches.Stretch stretch, Window window);
  }

  private final Scan scan;
  private final Stretches stretches;
  private List<AtomicLong> counts;

  Pager(Stretches stretches, Scan scan) {
    this.stretches = stretches;
    this.scan = scan;
  }

  /** Passes on the rows as they are found, and returns how many the whole list has. */
  long read(Page page, OptionalLong knownTotal) {
    if (counts == null && page.start() == 0) {
      return readFirst(page, knownTotal);
    }
    if (counts == null) {
      readFirst(new Page(0, 0, none -> {}), OptionalLong.empty());
    }
    stretches.run(
        (stretch, found) -> {
          long first = page.start() - sum(counts, stretch.number());
          long end = Math.min(first + page.count(), counts.get(stretch.number()).get());
          if (end > Math.max(0, first)) {
            scan.run(stretch, new Window(first, () -> end, false, new AtomicLong(), found));
          }
        },
        page.rows(),
        () -> false);
    return sum(counts, counts.size());
  }

  /** A stretch cannot know how many rows come before it, so it may find more than are needed. */
  private long readFirst(Page page, OptionalLong knownTotal) {
    List<AtomicLong> seen = Stream.generate(AtomicLong::new).limit(stretches.count()).toList();
    AtomicLong room = new AtomicLong(Math.min(page.count(), knownTotal.orElse(Long.MAX_VALUE)));
    BooleanSupplier enough = () -> knownTotal.isPresent() && room.get() == 0;
    if (!enough.getAsBoolean()) {
      stretches.<List<Row>>run(
          (stretch, found) -> {
            LongSupplier end = () -> page.count() - sum(seen, stretch.number());
            scan.run(
                stretch,
                new Window(0, end, knownTotal.isEmpty(), seen.get(stretch.number()), found));
          },
          rows -> {
            List<Row> fitting = rows.stream().limit(room.get()).toList();
            if (room.getAndAdd(-fitting.size()) > 0) {
              page.rows().accept(fitting);
            }
          },
          enough);
    }
    counts = knownTotal.isPresent() ? null : seen;
    return knownTotal.orElse(sum(seen, seen.size()));
  }

  private static long sum(List<AtomicLong> counts, int end) {
    long sum = 0;
    for (int i = 0; i < end; i++) {
      sum += counts.get(i).get();
    }
    return sum;
  }
}
