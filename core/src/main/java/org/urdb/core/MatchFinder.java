package org.urdb.core;

/**
 * Advances a replay from one match of a filter to the next. A condition normally costs a halt and a
 * copy at each hit. Once several have been false, a scout runs ahead instead: a copy that evaluates
 * them itself, and is thrown away.
 */
public final class MatchFinder {
  /** A scout costs about as much as this many conditions evaluated from outside. */
  private static final int REJECTIONS_BEFORE_SCOUTING = 4;

  private int rejections;
  private boolean scoutWentAstray;

  public void advance(Replay replay, Moment limit, Filter filter) {
    boolean worthwhile =
        rejections >= REJECTIONS_BEFORE_SCOUTING
            && !scoutWentAstray
            && replay.execution().canScout()
            && replay.halt().at() instanceof Moment
            && filter.breakpoints().stream().anyMatch(Breakpoint::isConditional);
    if (worthwhile && replay.advanceBehindScout(limit, filter)) {
      return;
    }
    scoutWentAstray |= worthwhile;
    replay.advance(limit, filter);
  }

  /** The latest match did not count, as when its condition was false. */
  public void noteRejection() {
    rejections++;
  }
}
