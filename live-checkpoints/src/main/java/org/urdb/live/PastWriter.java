package org.urdb.live;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.urdb.agent.AgentExecution;
import org.urdb.core.Archive;
import org.urdb.core.Checkpoint;
import org.urdb.core.CheckpointEngine;
import org.urdb.core.Execution;
import org.urdb.core.Moment;
import org.urdb.core.ProcessLost;
import org.urdb.core.Snapshot;
import org.urdb.live.images.ImageWriter;
import org.urdb.live.pack.Extent;
import org.urdb.live.pack.Layout;
import org.urdb.live.pack.PackWriter;

/** Puts the past of one process in a pack. */
public final class PastWriter {
  private final PackWriter pack;
  private final ImageWriter images;
  private final Archive<Checkpoint> archive;
  private final Forks forks;
  private final Map<Snapshot.Kept<Checkpoint>, StoredPast.Stored> written = new HashMap<>();

  /** The engine is the live one's for this process, and the archive has its checkpoints. */
  public PastWriter(
      PackWriter pack, ImageWriter images, Archive<Checkpoint> archive, CheckpointEngine engine) {
    this.pack = pack;
    this.images = images;
    this.archive = archive;
    forks = (Forks) engine;
  }

  /** The latest come first, so that those which are opened first have their pages together. */
  public void writeEssentials(Moment opening) throws IOException {
    List<Snapshot.Kept<Checkpoint>> essential = archive.essentialFor(opening);
    for (int i = essential.size() - 1; i >= 0; i--) {
      write(essential.get(i));
    }
  }

  /** Spends about that long on more checkpoints, which make far moves quicker. */
  public void writeOthersFor(Duration time) throws IOException {
    long end = System.nanoTime() + time.toNanos();
    try {
      while (System.nanoTime() < end) {
        Optional<Snapshot.Kept<Checkpoint>> next = archive.mostMissed(written.keySet());
        if (next.isEmpty()) {
          return;
        }
        write(next.get());
      }
    } catch (ProcessLost killed) {
      // The past is whole without it.
    }
  }

  private void write(Snapshot.Kept<Checkpoint> kept) throws IOException {
    try (Execution copy = kept.checkpoint().restore()) {
      Extent image = images.write(AgentExecution.processOf(copy));
      written.put(
          kept,
          new StoredPast.Stored(
              kept.moment(), image, HistoryBytes.textOf(copy.halt()), kept.progress()));
    }
  }

  public StoredPast finish() throws IOException {
    long start = archive.checkpoints().get(0).progress();
    // A replay looks one entry ahead.
    long end = archive.last().halt().progress() + Layout.PAGE;
    try (FileChannel log = FileChannel.open(forks.log())) {
      return new StoredPast(
          pack.add(HistoryBytes.of(archive)),
          pack.add(log, start, Math.max(0, end - start)),
          start,
          written.values().stream()
              .sorted(Comparator.comparing(StoredPast.Stored::moment))
              .toList());
    }
  }
}
