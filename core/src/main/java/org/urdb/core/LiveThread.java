package org.urdb.core;

/**
 * A thread that is alive at a halt.
 *
 * @param name as the system knows it; empty if the program has given it none
 * @param awaits the thread that holds the mutex that it waits for, or zero
 */
public record LiveThread(long id, String name, long awaits, Birth birth) {
  /**
   * Where a thread was started.
   *
   * @param call the innermost one that makes stops in the {@code starter} thread, or zero
   */
  public record Birth(long starter, long call, long tick, long progress) {}
}
