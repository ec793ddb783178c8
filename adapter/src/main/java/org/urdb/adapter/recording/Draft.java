package org.urdb.adapter.recording;

import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;
import java.util.UUID;
import org.urdb.agent.RealPaths;
import org.urdb.agent.Reasons;
import org.urdb.agent.SessionFolder;
import org.urdb.core.DebugException;
import org.urdb.live.pack.PackReader;
import org.urdb.live.pack.PackWriter;

/** A recording that is being written. It takes its name only once it is whole and on the disk. */
public final class Draft implements AutoCloseable {
  private final Path target;
  private final Path file;

  /** A link by which the keeper removes the draft if the adapter is killed. */
  private final Path noteForKeeper;

  private final FileChannel channel;

  Draft(Path wanted, SessionFolder folder) throws IOException {
    check(wanted);
    target = RealPaths.of(wanted);
    file = target.resolveSibling(".urdb-" + UUID.randomUUID() + ".part");
    noteForKeeper = folder.path().resolve("draft");
    try {
      Files.createSymbolicLink(noteForKeeper, file);
    } catch (IOException diskIsFull) {
      // Then the draft stays behind if we are killed.
    }
    try {
      channel =
          FileChannel.open(
              file,
              Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE),
              PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
    } catch (IOException failure) {
      Files.deleteIfExists(noteForKeeper);
      throw failure;
    }
  }

  /** Throws a {@link DebugException} unless a recording may be written there. */
  public static void check(Path target) {
    File existing = target.toFile();
    boolean isReplaceable =
        existing.isFile() && (existing.length() == 0 || PackReader.isPack(target));
    if (existing.exists() && !isReplaceable) {
      throw new DebugException(
          target
              + (existing.isDirectory() ? " is a folder" : " is there already, and is no recording")
              + ". Name a new file.");
    }
    Path folder = RealPaths.of(target).getParent();
    if (!Files.isDirectory(folder) || !Files.isWritable(folder)) {
      throw new DebugException(
          "Cannot write %s: %s."
              .formatted(
                  target,
                  Files.isDirectory(folder)
                      ? "its folder is read-only"
                      : "there is no such folder"));
    }
  }

  void takeOutputOf(PackWriter pack) throws IOException {
    pack.writeTo(channel);
  }

  void publish(PackWriter pack, Index index) throws IOException {
    pack.finish(index.toBytes());
    channel.force(true);
    Files.move(file, target, StandardCopyOption.ATOMIC_MOVE);
  }

  static DebugException failure(Path target, IOException cause) {
    return new DebugException("Cannot write " + target + ": " + Reasons.of(cause) + ".", cause);
  }

  @Override
  public void close() throws IOException {
    try (channel) {
      Files.deleteIfExists(file);
      Files.deleteIfExists(noteForKeeper);
    }
  }
}
