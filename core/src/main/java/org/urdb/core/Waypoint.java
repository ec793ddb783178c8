package org.urdb.core;

/**
 * The end of one leg of the real run.
 *
 * @param approach where a replay of the leg is to halt. If it is a landmark, a new tick starts
 *     there.
 * @param seam whether a replay must go on from this waypoint's own checkpoint
 * @param shared whether threads or processes ran freely during the leg, so that a replay may differ
 */
public record Waypoint(Moment moment, Halt halt, Position approach, boolean seam, boolean shared) {
  /** Whether a replay that reaches the approach is at this waypoint, not short of it. */
  boolean isAtApproach() {
    return approach.equals(halt.at());
  }

  /** Whether a replay must pass this waypoint to reach {@code limit}. */
  boolean isOnWayTo(Moment limit) {
    return !limit.isBefore(moment)
        || (approach instanceof Moment counted
            ? counted.isBefore(limit)
            : approach.tick() < limit.tick());
  }

  /** Whether a replay can count its way past here without knowing of it. */
  boolean isPlainStep() {
    return !seam && halt.cause() == Halt.Cause.MATCH && approach.equals(moment);
  }

  Waypoint asSeam() {
    return new Waypoint(moment, halt, approach, true, shared);
  }
}
