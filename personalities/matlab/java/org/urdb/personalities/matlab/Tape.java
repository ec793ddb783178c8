package org.urdb.personalities.matlab;

import java.util.ArrayList;
import java.util.List;

/** The entries that are kept. An entry keeps its index when earlier ones are forgotten. */
final class Tape {
  private final List<Entry> entries = new ArrayList<>();
  private long first = 1;

  long first() {
    return first;
  }

  long last() {
    return first + entries.size() - 1;
  }

  boolean isEmpty() {
    return entries.isEmpty();
  }

  Entry get(long index) {
    return entries.get((int) (index - first));
  }

  void add(Entry entry) {
    entries.add(entry);
  }

  void forgetBefore(long index) {
    entries.subList(0, (int) (index - first)).clear();
    first = index;
  }
}
