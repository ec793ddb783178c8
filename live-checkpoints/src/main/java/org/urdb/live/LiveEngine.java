package org.urdb.live;

import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.urdb.agent.Command;
import org.urdb.agent.EngineOptions;
import org.urdb.agent.Keeper;
import org.urdb.agent.Launch;
import org.urdb.agent.Rewindable;
import org.urdb.agent.SessionFolder;
import org.urdb.agent.Start;
import org.urdb.agent.following.FollowingEngine;
import org.urdb.core.Budget;
import org.urdb.core.CheckpointEngine;
import org.urdb.core.DebugException;

/** The built-in engine: a checkpoint is a parked fork, and a replay gets its input from a log. */
public final class LiveEngine implements FollowingEngine {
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
  public void equip(Start program, List<Path> libraries, SessionFolder folder) {
    program
        .withAgent(folder)
        // With rseq the kernel writes the processor's number to memory, past the log.
        .whileLoadingAlso("GLIBC_TUNABLES", "glibc.pthread.rseq=0")
        .preloading(libraries)
        .preloading(List.of(folder.binary("liburdb-live.so")));
  }

  @Override
  public CheckpointEngine adopt(
      Adoptee adoptee, EngineOptions options, SessionFolder folder, Budget logBudget) {
    Path log = folder.path().resolve("log-" + adoptee.number());
    Path lastCall = folder.path().resolve("last-call-" + adoptee.number());
    Command adopt =
        new Command("adopt")
            .add(adoptee.isMain())
            .add(adoptee.othersMayHaveRun())
            .add(log.toString())
            .add(lastCall.toString());
    if (!adoptee.process().ask(adopt).flag()) {
      throw new DebugException("It cannot create its replay log in " + folder.path() + ".");
    }
    options.chaosSeed().ifPresent(seed -> adoptee.process().ask(new Command("chaos").add(seed)));
    return new Forks(log, lastCall, logBudget.share());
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
