package org.urdb.live;

import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.urdb.agent.Computation;
import org.urdb.agent.Engine;
import org.urdb.agent.EngineOptions;
import org.urdb.agent.Keeper;
import org.urdb.agent.Launch;
import org.urdb.agent.Rewindable;
import org.urdb.agent.SessionFolder;
import org.urdb.agent.Start;
import org.urdb.core.DebugException;

/** The built-in engine: a checkpoint is a parked fork, and a replay gets its input from a log. */
public final class LiveEngine implements Engine {
  /** Syscall user dispatch, which confines the copies, came with this kernel. */
  private static final Runtime.Version OLDEST_LINUX = Runtime.Version.parse("5.11");

  @Override
  public String name() {
    return "live";
  }

  @Override
  public void check(Launch launch, EngineOptions options) {
    diagnose();
    if (!options.companions().isEmpty()) {
      throw new DebugException("companions: a fork holds one process. Set checkpoints to dmtcp.");
    }
  }

  @Override
  public Computation open(
      Launch launch,
      EngineOptions options,
      SessionFolder folder,
      Keeper keeper,
      Consumer<String> notices) {
    return new Forks(folder, keeper, options);
  }

  @Override
  public Rewindable rewindable(
      Start program, Launch launch, EngineOptions options, SessionFolder folder, Keeper keeper) {
    return new RewindingForks(program, folder, keeper);
  }

  @Override
  public String diagnose() {
    String system =
        System.getProperty("os.name")
            + " "
            + System.getProperty("os.version")
            + " on "
            + System.getProperty("os.arch");
    Matcher linux = Pattern.compile("Linux (\\d+)\\.(\\d+).* on amd64").matcher(system);
    if (!linux.matches()
        || Runtime.Version.parse(linux.group(1) + "." + linux.group(2) + ".1")
                .compareTo(OLDEST_LINUX)
            < 0) {
      throw new DebugException(
          "Live checkpoints need Linux "
              + OLDEST_LINUX
              + " or later on x86-64. This is "
              + system
              + ".");
    }
    return system;
  }
}
