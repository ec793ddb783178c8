package org.urdb.personalities.counting;

import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.urdb.core.DebugException;

/**
 * The lines of a file's statements. An interpreter may number a statement by any of its lines, so a
 * breakpoint on one stands for them all.
 */
public final class Spans {
  /** From each end of a long statement, since the tracer has room for only so many lines. */
  public static final int LINES_KEPT = 8;

  private final NavigableMap<Integer, Set<Integer>> byLine = new TreeMap<>();

  public void begin(int first) {
    byLine.put(first, new TreeSet<>(Set.of(first)));
  }

  /** The statement that begins at {@code first} may be numbered by this line. */
  public void extend(int first, int line) {
    Set<Integer> span = byLine.get(first);
    if (span.add(line) && span.size() > 2 * LINES_KEPT) {
      span.remove(List.copyOf(span).get(LINES_KEPT));
    }
  }

  /** A breakpoint on this line is one on the statement that begins at {@code first}. */
  public void alias(int first, int line) {
    byLine.put(line, byLine.get(first));
  }

  /** Those that can take a breakpoint. */
  public NavigableSet<Integer> lines() {
    return byLine.navigableKeySet();
  }

  /** Throws a {@link DebugException} if there is none. */
  public int firstLineFrom(int line) {
    return Optional.ofNullable(byLine.ceilingKey(line))
        .orElseThrow(() -> new DebugException("There is no code at or after line " + line + "."));
  }

  /** The lines whose stops are those of a breakpoint on this one. */
  public Set<Integer> at(int line) {
    return byLine.getOrDefault(line, Set.of(line));
  }
}
