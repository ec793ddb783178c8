package org.urdb.core;

import java.util.Optional;

/**
 * A place to stop: a line, the first stop of a function, or with neither, every stop. Text that
 * does not apply is empty.
 */
public record Breakpoint(
    int id,
    String path,
    int line,
    String function,
    String condition,
    Optional<HitCondition> hits,
    String logMessage) {

  public static Breakpoint everywhere(int id, String condition) {
    return new Breakpoint(id, "", 0, "", condition, Optional.empty(), "");
  }

  public Breakpoint withCondition(String other) {
    return new Breakpoint(id, path, line, function, other, hits, logMessage);
  }

  public boolean isConditional() {
    return !condition.isEmpty();
  }

  boolean logs() {
    return !logMessage.isEmpty();
  }
}
