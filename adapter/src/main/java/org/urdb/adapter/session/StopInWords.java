package org.urdb.adapter.session;

import java.util.List;
import java.util.function.Supplier;
import org.urdb.agent.View;
import org.urdb.core.DebugException;
import org.urdb.core.Divergence;
import org.urdb.core.FollowedProcess;
import org.urdb.core.Landing;
import org.urdb.core.Processes;

/** What the user should read about the end of a move. */
final class StopInWords {
  /** As when an interpreter crashes inside malloc, and still holds its lock. */
  static final String CRASH_HIDES_FRAMES =
      "After this crash the program's frames cannot be read. Step back to see the moments before.";

  private StopInWords() {}

  static String describe(
      Landing landing, FollowedProcess process, Inspector inspector, boolean isOver) {
    return switch (landing.reason()) {
      case FATAL, RAISED, TEST_FAILED ->
          inspector
              .failure()
              .map(
                  failure ->
                      (failure.name() + ": " + failure.description()).replaceFirst(": $", ""))
              .orElse("");
      case EXIT ->
          Endings.describe(
              process.timeline().halt(),
              SessionHost.subjectOf(process),
              process.hasEnded(),
              isOver);
      default -> "";
    };
  }

  /** For a search, whose refusal is to say where a replay went astray. */
  static <T> T explaining(Processes processes, Supplier<T> search) {
    try {
      return search.get();
    } catch (Divergence divergence) {
      throw new DebugException(explain(divergence, processes.all()), divergence);
    }
  }

  static String explain(Divergence divergence, List<FollowedProcess> processes) {
    String where =
        processes.stream()
            .filter(each -> divergence.isOf(each.timeline()))
            .findFirst()
            .map(each -> whereItBegins(divergence, each))
            .orElse("");
    return divergence.getMessage()
        + where
        + " Staying here. Stops that you visited can still be restored from the timeline.";
  }

  private static String whereItBegins(Divergence divergence, FollowedProcess process) {
    Subject subject = SessionHost.subjectOf(process);
    try {
      View.Frame frame =
          process
              .timeline()
              .replays()
              .at(
                  divergence.lastTrue(),
                  replay -> {
                    try (View view = subject.debugger().view(replay.execution())) {
                      return view.frames(replay.halt().thread()).get(0);
                    }
                  });
      return " It begins after %s at %s:%d%s."
          .formatted(
              frame.name(),
              frame.path(),
              frame.line(),
              subject.isMain() ? "" : " in " + subject.label());
    } catch (DebugException unknown) {
      // The cause alone will have to do.
      return "";
    }
  }
}
