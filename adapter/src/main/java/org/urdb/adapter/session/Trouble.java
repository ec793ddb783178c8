package org.urdb.adapter.session;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import org.urdb.agent.View;
import org.urdb.core.Execution;
import org.urdb.core.Halt;

/**
 * Explains a halt at which the engine has found that the program, or its debugging, cannot go on.
 */
final class Trouble {
  /** As in threads.h. */
  private static final int MOST_THREADS = 4096;

  private static final int MOST_LISTED = 20;

  private static final Map<String, View.Failure> LIMITS =
      Map.of(
          "too many threads",
          new View.Failure(
              "Too many threads",
              "URDB follows %d threads at a time. If you go on, this one fails to start, with EAGAIN."
                  .formatted(MOST_THREADS),
              ""),
          "unwatched memory",
          new View.Failure(
              "Shared memory",
              "URDB cannot watch this mapping. If you go on, the past may lack what others write to it.",
              ""),
          "writes to another",
          new View.Failure(
              "Another process's memory",
              "this call writes to it. If you go on, the past of that process will lack the write.",
              ""));

  private Trouble() {}

  /** The limit of URDB's that this halt is for, if it is for one. */
  static Optional<View.Failure> limitAt(Halt halt) {
    return Optional.ofNullable(LIMITS.get(halt.detail()))
        .filter(any -> halt.cause() == Halt.Cause.TROUBLE);
  }

  static View.Failure describe(Execution execution, Inspector inspector) {
    String kind = execution.halt().detail();
    if (LIMITS.containsKey(kind)) {
      return LIMITS.get(kind);
    }
    Map<Long, Long> awaited =
        execution.threads().stream()
            .filter(each -> each.awaits() != 0)
            .collect(
                Collectors.toMap(
                    each -> inspector.shown(each.id()), each -> inspector.shown(each.awaits())));
    ToLongFunction<View.ProgramThread> holder = thread -> awaited.getOrDefault(thread.id(), 0L);
    List<View.ProgramThread> stuck =
        inspector.threads().stream()
            .filter(thread -> kind.equals("all wait") || holder.applyAsLong(thread) != 0)
            .sorted(Comparator.comparing(thread -> holder.applyAsLong(thread) == 0))
            .toList();
    String waits =
        stuck.stream()
            .limit(MOST_LISTED)
            .map(
                thread ->
                    describeWait(
                        thread, inspector.frames(thread.id()).get(0), holder.applyAsLong(thread)))
            .collect(Collectors.joining("\n"));
    int unlisted = stuck.size() - MOST_LISTED;
    return new View.Failure(
        "Deadlock",
        "no thread can end these waits. You can still go back.\n"
            + waits
            + (unlisted > 0 ? "\n  And " + unlisted + " more threads." : ""),
        "");
  }

  private static String describeWait(View.ProgramThread thread, View.Frame frame, long holder) {
    String place =
        frame.path().isEmpty()
            ? ""
            : " at " + Path.of(frame.path()).getFileName() + ":" + frame.line();
    return "  [%s] waits in %s%s%s."
        .formatted(
            thread.label(),
            frame.name(),
            place,
            holder == 0 ? "" : " for a mutex that thread " + holder + " holds");
  }
}
