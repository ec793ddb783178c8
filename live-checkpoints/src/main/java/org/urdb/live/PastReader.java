package org.urdb.live;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.urdb.agent.AgentExecution;
import org.urdb.agent.AgentProcess;
import org.urdb.agent.Keeper;
import org.urdb.agent.SessionFolder;
import org.urdb.agent.Tracer;
import org.urdb.agent.recording.Mirror;
import org.urdb.core.Archive;
import org.urdb.core.Checkpoint;
import org.urdb.core.CheckpointEngine;
import org.urdb.core.Execution;
import org.urdb.core.Halt;
import org.urdb.core.Printed;
import org.urdb.core.Snapshot;
import org.urdb.live.images.ImageLoader;
import org.urdb.live.pack.PackReader;

/** Opens the pasts in one pack. A checkpoint is loaded when a replay first needs it. */
public final class PastReader {
  /** Loaded checkpoints share none of the pages that the program has written, so few are kept. */
  private static final int MOST_LOADED = 6;

  /** A past that is ready for a timeline. */
  public record Opened(Archive<Checkpoint> archive, CheckpointEngine engine) {}

  private final PackReader pack;
  private final SessionFolder folder;
  private final ImageLoader loader;

  /** The one that was used longest ago comes first. */
  private final Map<StoredCheckpoint, AgentExecution> loaded = new LinkedHashMap<>(16, 0.75f, true);

  private int logs;

  public PastReader(PackReader pack, SessionFolder folder, Keeper keeper, Mirror mirror) {
    this.pack = pack;
    this.folder = folder;
    loader = new ImageLoader(pack, folder, keeper, mirror);
  }

  /** Starts nothing. */
  public Opened open(StoredPast past, Tracer tracer) {
    StoredLog log = new StoredLog(pack, past, folder.path().resolve("log-" + ++logs));
    Archive<Checkpoint> history = HistoryBytes.archiveIn(pack.read(past.history()), pack);
    List<Snapshot.Kept<Checkpoint>> checkpoints = new ArrayList<>();
    for (StoredPast.Stored each : past.checkpoints()) {
      Halt halt = HistoryBytes.haltIn(each.halt(), pack);
      // Each is pinned, since dropping it would free nothing.
      checkpoints.add(
          new Snapshot.Kept<>(
              each.moment(),
              new StoredCheckpoint(each, halt, log, tracer),
              halt.processorTime().toNanos(),
              each.progress(),
              true));
    }
    pack.require(
        !history.waypoints().isEmpty()
            && !history.holds().isEmpty()
            && !checkpoints.isEmpty()
            && checkpoints.get(0).moment().equals(history.first()),
        "a process in it has no past");
    return new Opened(history.with(checkpoints), new Replaying(log, past.logStart()));
  }

  private synchronized Execution restore(StoredCheckpoint wanted) {
    if (!loaded.containsKey(wanted) || loaded.get(wanted).isLost()) {
      Optional.ofNullable(loaded.remove(wanted)).ifPresent(AgentExecution::close);
      if (loaded.size() == MOST_LOADED) {
        loaded.remove(loaded.keySet().iterator().next()).close();
      }
      loaded.put(wanted, wanted.load());
    }
    return loaded.get(wanted).fork();
  }

  private final class StoredCheckpoint implements Checkpoint {
    private final StoredPast.Stored stored;
    private final Halt halt;
    private final StoredLog log;
    private final Tracer tracer;

    StoredCheckpoint(StoredPast.Stored stored, Halt halt, StoredLog log, Tracer tracer) {
      this.stored = stored;
      this.halt = halt;
      this.log = log;
      this.tracer = tracer;
    }

    AgentExecution load() {
      AgentProcess process = loader.load(stored.image(), log.from(stored.progress()));
      return AgentExecution.restored(process, halt, tracer, false);
    }

    @Override
    public Execution restore() {
      return PastReader.this.restore(this);
    }

    @Override
    public long bytes() {
      return 0;
    }

    @Override
    public long bytesAtMost() {
      return 0;
    }

    /** Its process goes with the keeper, or when others need the room. */
    @Override
    public void close() {}
  }

  /** There is no real process, and so nothing to keep within limits. */
  private record Replaying(StoredLog log, long logStart) implements CheckpointEngine {
    @Override
    public Checkpoint take(Execution execution) {
      return new ParkedFork(((AgentExecution) execution).fork());
    }

    @Override
    public boolean replaysFreely() {
      return true;
    }

    @Override
    public Optional<Iterator<Printed>> printedBy(Execution execution) {
      return Optional.of(new LoggedOutput(log::from, execution, logStart));
    }

    @Override
    public Duration slowdown(Execution real) {
      return Duration.ZERO;
    }

    @Override
    public long earliestProgress(Execution real) {
      return logStart;
    }

    @Override
    public long forgetBefore(Execution real, long progress) {
      return progress;
    }
  }
}
