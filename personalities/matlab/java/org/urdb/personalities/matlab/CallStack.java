package org.urdb.personalities.matlab;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * Follows what dbstack says from pause to pause, to tell calls apart and stops from other pauses.
 */
final class CallStack {
  /** An entry of dbstack. Its line is negative once the function's last line has run. */
  record Site(Path file, String name, int line) {
    boolean isAnonymous() {
      return name.contains("@");
    }
  }

  /** A call that makes stops, {@code height} entries above where MATLAB is paused. */
  record Call(long id, Site site, int height) {}

  /** What a pause is. */
  enum Pause {
    FIRST_STOP_OF_CALL,
    STOP,
    /** In the middle of the caller's line, after a call that made stops. */
    RETURN,
    /** After the last line of the program's own script or function. */
    END,
    OTHER
  }

  /** A call that makes no stops has no id. */
  private record Level(long id, Site site) {}

  private final Predicate<Site> makesStops;

  /** Outermost first. */
  private List<Level> levels = List.of();

  private long lastId;
  private long returned;

  CallStack(Predicate<Site> makesStops) {
    this.makesStops = makesStops;
  }

  /** {@code sites} are innermost first. */
  Pause moveTo(List<Site> sites) {
    List<Level> before = levels;
    levels = new ArrayList<>();
    int kept = 0;
    for (int depth = 0; depth < sites.size(); depth++) {
      Site site = sites.get(sites.size() - 1 - depth);
      if (kept == depth && goesOn(before, depth, site)) {
        levels.add(new Level(before.get(kept++).id(), site));
      } else {
        levels.add(new Level(makesStops.test(site) ? ++lastId : 0, site));
      }
    }
    int top = levels.size() - 1;
    if (top < 0 || (top == 0 && sites.get(0).line() < 0)) {
      return Pause.END;
    }
    if (levels.get(top).id() == 0 || sites.get(0).line() < 0) {
      return Pause.OTHER;
    }
    if (kept <= top) {
      return Pause.FIRST_STOP_OF_CALL;
    }
    if (before.size() == kept || before.get(top).site().line() != sites.get(0).line()) {
      return Pause.STOP;
    }
    returned =
        before.stream().skip(kept).mapToLong(Level::id).filter(id -> id != 0).min().orElse(0);
    return returned == 0 ? Pause.OTHER : Pause.RETURN;
  }

  /** Two calls in a row from one line differ only in that the first was seen at its end. */
  private boolean goesOn(List<Level> before, int depth, Site site) {
    if (depth >= before.size()) {
      return false;
    }
    Site was = before.get(depth).site();
    return was.file().equals(site.file())
        && was.name().equals(site.name())
        && (was.line() >= 0 || site.line() < 0)
        && (depth == 0 || before.get(depth - 1).site().equals(levels.get(depth - 1).site()));
  }

  /** The call that ended before the latest {@link Pause#RETURN}. */
  long returned() {
    return returned;
  }

  /** Innermost first. */
  List<Call> calls() {
    List<Call> calls = new ArrayList<>();
    for (int height = 0; height < levels.size(); height++) {
      Level level = levels.get(levels.size() - 1 - height);
      if (level.id() != 0) {
        calls.add(new Call(level.id(), level.site(), height));
      }
    }
    return calls;
  }
}
