package org.urdb.core;

/** Which threads' stops have moments: all, unless the engine lets them race again in a replay. */
final class OnTimeline {
  private OnTimeline() {}

  static boolean has(CheckpointEngine engine, Halt halt) {
    return !engine.holdsThreads() || halt.thread() == Halt.MAIN_THREAD;
  }

  /** The thread to put in a {@link Goal} with this filter. */
  static long threadFor(CheckpointEngine engine, Filter filter) {
    return engine.holdsThreads() && filter.thread() == Filter.ANY_THREAD
        ? Halt.MAIN_THREAD
        : filter.thread();
  }
}
