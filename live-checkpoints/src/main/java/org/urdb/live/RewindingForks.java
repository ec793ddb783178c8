package org.urdb.live;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.urdb.agent.ChildProcess;
import org.urdb.agent.Command;
import org.urdb.agent.Keeper;
import org.urdb.agent.ProcessFigures;
import org.urdb.agent.Rewindable;
import org.urdb.agent.SessionFolder;
import org.urdb.agent.Start;
import org.urdb.agent.Threads;
import org.urdb.agent.Urgency;
import org.urdb.core.DebugException;

/** Our side of rewind.c. Here a copy does take the program's place, with nothing logged. */
final class RewindingForks implements Rewindable {
  private static final Command RUN = new Command("run");

  private final Keeper keeper;
  private Keeper.Child current;

  RewindingForks(Start program, SessionFolder folder, Keeper keeper) {
    this.keeper = keeper;
    current =
        keeper.start(
            program
                .with("URDB_REWIND", folder.path())
                .preloading(List.of(folder.binary("liburdb-rewind.so"))));
  }

  @Override
  public Mark mark(Runnable meanwhile) {
    if (!ProcessFigures.catchesNudges(current.pid())) {
      throw new DebugException("This program is statically linked, or has not started yet.");
    }
    if (ProcessFigures.threads(current.pid()) > 1) {
      throw new DebugException("This program has threads, and a fork holds one. Install DMTCP.");
    }
    keeper.nudge(current.pid(), Urgency.AT_ONCE);
    ChildProcess halted = keeper.accept(current.exit(), () -> !current.exit().isDone());
    ChildProcess parked;
    try {
      parked = halted.fork();
      meanwhile.run();
    } finally {
      halted.letGo(RUN);
    }
    return new Mark() {
      @Override
      public void goBack(Runnable between) {
        ChildProcess copy = parked.fork();
        keeper.kill(current.pid());
        Threads.await(current.exit(), Duration.ofSeconds(10));
        between.run();
        current = keeper.follow(copy.pid());
        copy.letGo(RUN);
      }

      @Override
      public void close() {
        parked.close();
      }
    };
  }

  @Override
  public CompletableFuture<Integer> exit() {
    return current.exit();
  }
}
