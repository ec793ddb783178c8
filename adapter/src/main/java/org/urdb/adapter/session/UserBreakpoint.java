package org.urdb.adapter.session;

import java.nio.file.Path;
import org.urdb.adapter.recording.Index;
import org.urdb.adapter.recording.RecordedSources;
import org.urdb.agent.recording.Mirror;
import org.urdb.core.Breakpoint;

/**
 * A breakpoint, and how it fared.
 *
 * @param problem why it cannot stop the program yet; empty if it can
 */
public record UserBreakpoint(Wish wish, Breakpoint placed, String problem) {
  /** What the user asked for: a line of a file or a function. Text that does not apply is empty. */
  public record Wish(
      String path, int line, String function, String condition, String hits, String logMessage) {
    public static Wish at(String path, int line) {
      return new Wish(path, line, "", "", "", "");
    }

    public static Wish on(String function) {
      return new Wish("", 0, function, "", "", "");
    }

    static Wish of(Index.Breakpoint saved, RecordedSources sources) {
      String path =
          saved.path().isEmpty()
              ? ""
              : sources.shown(sources.meantBy(Path.of(saved.path()))).toString();
      return new Wish(
          path,
          saved.line(),
          saved.function(),
          saved.condition(),
          saved.hits(),
          saved.logMessage());
    }

    public Wish withCondition(String other) {
      return new Wish(path, line, function, other, hits, logMessage);
    }

    public Wish withHits(String other) {
      return new Wish(path, line, function, condition, other, logMessage);
    }

    public Wish withLogMessage(String other) {
      return new Wish(path, line, function, condition, hits, other);
    }

    /** Such as "list.c:12". */
    public String label() {
      return path.isEmpty() ? function : Path.of(path).getFileName() + ":" + line;
    }
  }

  public boolean isVerified() {
    return problem.isEmpty();
  }

  Index.Breakpoint saved(Mirror mirror, boolean enabled) {
    return new Index.Breakpoint(
        mirror.recorded(Path.of(placed.path())).toString(),
        wish.line(),
        wish.function(),
        wish.condition(),
        wish.hits(),
        wish.logMessage(),
        enabled);
  }
}
