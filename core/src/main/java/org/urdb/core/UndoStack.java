package org.urdb.core;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** Where each of the user's moves began, for undo. Each process's timeline keeps the moments. */
final class UndoStack {
  /** Latest first. */
  private final Deque<FollowedProcess> processes = new ArrayDeque<>();

  void note(Processes.Spot origin) {
    origin.process().origins.push(origin.moment());
    processes.push(origin.process());
  }

  /** For a saved run, whose one timeline comes with its moves. */
  void takeUp(FollowedProcess only) {
    only.origins.forEach(any -> processes.push(only));
  }

  /** The process that the user was in that many moves ago. Throws if there were not as many. */
  FollowedProcess before(int moves) {
    Timeline.checkUndo(moves, processes.size());
    return processes.stream().skip(moves - 1L).findFirst().orElseThrow();
  }

  /** Takes that process back, and those moves off the list. */
  Landing undo(int moves) {
    FollowedProcess target = before(moves);
    List<FollowedProcess> undone = processes.stream().limit(moves).toList();
    Landing landing = target.timeline().undo((int) undone.stream().filter(target::equals).count());
    for (FollowedProcess each : undone) {
      processes.pop();
      if (!each.equals(target)) {
        each.origins.pop();
      }
    }
    return landing;
  }
}
