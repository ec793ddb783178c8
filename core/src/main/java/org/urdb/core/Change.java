package org.urdb.core;

import java.util.Optional;

/**
 * The outcome of a reverse watch.
 *
 * @param moment the last stop before the change, if there was one
 * @param difference which parts of a container differ; empty for a value that is shown whole
 * @param exact whether every later stop is known to have the current value
 * @param beginning the first stop of the watch's call or object, if that is the change
 * @param rebound the part of the expression that came to name another object there, or empty
 */
public record Change(
    Optional<Moment> moment,
    String before,
    String after,
    String difference,
    int evaluations,
    boolean exact,
    Optional<Moment> beginning,
    String rebound) {
  /** Of a value that was there before. */
  public Change(
      Optional<Moment> moment,
      String before,
      String after,
      String difference,
      int evaluations,
      boolean exact) {
    this(moment, before, after, difference, evaluations, exact, Optional.empty(), "");
  }
}
