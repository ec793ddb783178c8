package org.urdb.core;

/** Takes replays through the matches of a filter, sending a scout ahead once that pays. */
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

  public void noteRejection() {
    rejections++;
  }
}
