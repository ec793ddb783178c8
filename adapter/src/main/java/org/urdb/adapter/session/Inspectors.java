package org.urdb.adapter.session;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.urdb.agent.View;
import org.urdb.core.DebugException;
import org.urdb.core.Filter;
import org.urdb.core.FollowedProcess;
import org.urdb.core.Halt;
import org.urdb.core.Processes;

/** The user's view of all processes. Each is brought to the user's time when it is first needed. */
public final class Inspectors {
  private final Processes processes;
  private final ThreadIds ids;
  private final FrontEnd frontEnd;
  private final Map<FollowedProcess, Inspector> open = new HashMap<>();
  private final Map<FollowedProcess, List<View.ProgramThread>> lastListed = new HashMap<>();

  Inspectors(Processes processes, ThreadIds ids, FrontEnd frontEnd) {
    this.processes = processes;
    this.ids = ids;
    this.frontEnd = frontEnd;
  }

  /** Of the process that has stopped. */
  public Inspector current() {
    return of(processes.current().orElseThrow());
  }

  public Inspector ofThread(long thread) {
    return of(find(thread).process());
  }

  /** {@link Filter#ANY_THREAD} stands for whichever has stopped. */
  ThreadIds.Local find(long thread) {
    return thread == Filter.ANY_THREAD
        ? new ThreadIds.Local(processes.current().orElseThrow(), thread)
        : ids.find(thread)
            .orElseThrow(
                () -> new DebugException("There is no thread " + thread + " at this stop."));
  }

  long shown(FollowedProcess process, long ownId) {
    return ids.shown(process, ownId);
  }

  private Inspector of(FollowedProcess process) {
    return open.computeIfAbsent(
        process, any -> new Inspector(process, processes.look(process), ids, frontEnd));
  }

  /** Those that are alive at this moment. */
  public List<View.ProgramThread> threads() {
    return processes.alive().stream().flatMap(each -> threadsOf(each).stream()).toList();
  }

  /** An editor asks at every stop, so a process that has only ever had one is not disturbed. */
  private List<View.ProgramThread> threadsOf(FollowedProcess process) {
    boolean isKnown =
        process.isRunning()
            || (lastListed.containsKey(process)
                && !open.containsKey(process)
                && !process.timeline().lastHalt().is(Halt.Flag.THREADED));
    try {
      if (!isKnown) {
        lastListed.put(process, of(process).threads());
      }
    } catch (DebugException unreadable) {
      // One process's trouble must not hide the others. It is told to whoever looks at that one.
      if (processes.all().size() == 1) {
        throw unreadable;
      }
    }
    return lastListed.getOrDefault(
        process,
        List.of(
            new View.ProgramThread(
                ids.shown(process, Halt.MAIN_THREAD), "main (" + process.host().label() + ")")));
  }

  /** Whether the run has had more than one so far, in all its processes. */
  public boolean hasHadThreads() {
    return processes.all().size() > 1
        || processes.here().process().timeline().lastHalt().is(Halt.Flag.THREADED);
  }

  /** A line for each process that has a past, also those that have ended. */
  public String listProcesses() {
    return processes.all().stream().map(this::describe).collect(Collectors.joining("\n"));
  }

  private String describe(FollowedProcess process) {
    return "%s %s, thread %d%s: %s"
        .formatted(
            processes.current().orElseThrow().equals(process) ? "=>" : "  ",
            process.host().label(),
            ids.shown(process, Halt.MAIN_THREAD),
            process.hasEnded() ? ", ended" : "",
            SessionHost.subjectOf(process).command())
        .replaceFirst(": $", "");
  }

  /** For a move, after which they would show another moment. */
  void closeAll() {
    open.values().forEach(Inspector::close);
    open.clear();
  }
}
