package org.urdb.adapter.session;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.urdb.core.FollowedProcess;

/**
 * Gives the threads of all processes ids that are unique and easy to type: 1, 2 and so on in the
 * first process, 1001, 1002 and so on in the second.
 */
final class ThreadIds {
  /** A thread by the id that its own process has for it. */
  record Local(FollowedProcess process, long id) {}

  private static final long PER_PROCESS = 1000;

  private final List<FollowedProcess> processes = new ArrayList<>();
  private final Map<Local, Long> shown = new HashMap<>();
  private final Map<Long, Local> locals = new HashMap<>();

  /** For a process with more threads than fit its range. */
  private long nextSpare = 1_000_000_000;

  void add(FollowedProcess process) {
    processes.add(process);
  }

  boolean isFirst(FollowedProcess process) {
    return processes.indexOf(process) == 0;
  }

  long shown(FollowedProcess process, long id) {
    return shown.computeIfAbsent(
        new Local(process, id),
        local -> {
          long wanted = processes.indexOf(process) * PER_PROCESS + id;
          boolean fits = id < PER_PROCESS || processes.size() == 1;
          long given = fits && !locals.containsKey(wanted) ? wanted : nextSpare++;
          locals.put(given, local);
          return given;
        });
  }

  /** Also finds a thread whose id has not been shown yet, by the rule above. */
  Optional<Local> find(long id) {
    if (locals.containsKey(id) || processes.size() == 1) {
      return Optional.of(locals.getOrDefault(id, new Local(processes.get(0), id)));
    }
    long index = id / PER_PROCESS;
    return id > 0 && id % PER_PROCESS != 0 && index < processes.size()
        ? Optional.of(new Local(processes.get((int) index), id % PER_PROCESS))
        : Optional.empty();
  }
}
