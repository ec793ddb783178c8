package org.urdb.core;

/** An execution at a place on the timeline: the real process or a replay. */
public interface Cursor {
  Execution execution();

  Halt halt();

  default Match match(Filter filter) {
    return filter.equals(Filter.NONE) ? Match.NONE : execution().match(filter);
  }
}
