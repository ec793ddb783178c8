package org.urdb.adapter.recording;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.urdb.agent.RealPaths;
import org.urdb.agent.Reasons;
import org.urdb.agent.SessionFolder;
import org.urdb.agent.recording.Mirror;
import org.urdb.core.DebugException;
import org.urdb.live.Processor;
import org.urdb.live.pack.PackReader;
import org.urdb.live.pack.PackWriter;

/** A recording that has been checked. The file may be replaced or removed while it is open. */
public final class Recording implements AutoCloseable {
  public static final String WARNING =
      "A recording is executable code: open one only if you trust it. It holds the program's memory, environment and input, so share it with care.";

  public final PackReader pack;
  public final Index index;

  /** Throws a {@link DebugException} that names the cause if it cannot be opened here. */
  public Recording(Path file) {
    pack = new PackReader(file);
    try {
      index = Index.read(pack);
      List<String> lacking = new ArrayList<>(index.processor());
      lacking.removeAll(Processor.features());
      if (!lacking.isEmpty()) {
        throw new DebugException(
            "%s was made on a processor with features that this one lacks: %s. Open it on a machine that has them."
                .formatted(file, String.join(", ", lacking)));
      }
    } catch (RuntimeException refused) {
      pack.close();
      throw refused;
    }
  }

  public static boolean isOne(Path file) {
    return Files.isRegularFile(file) && PackReader.isPack(file);
  }

  /** Writes its files to a new folder in that one. No path or link in it can lead out of there. */
  public Mirror unpackFiles(SessionFolder folder) {
    Mirror mirror = new Mirror(RealPaths.of(folder.part(RecordedSources.FOLDER).path()));
    long room = mirror.root().toFile().getUsableSpace();
    try {
      for (Index.File file : index.files()) {
        pack.check(file.contents());
        room -= file.contents().size();
      }
      if (room < 0) {
        throw new IOException("No space left on device");
      }
      for (String each : index.folders()) {
        Files.createDirectories(mirror.here(Path.of(each)));
      }
      for (Index.File file : index.files()) {
        unpack(file, mirror.here(Path.of(file.path())));
      }
      index.links().forEach((link, target) -> link(mirror, Path.of(link), Path.of(target)));
    } catch (IOException failure) {
      throw new DebugException(
          "Cannot unpack the recording in " + folder.path() + ": " + Reasons.of(failure) + ".",
          failure);
    }
    return mirror;
  }

  /** It is read-only, so that nobody edits it in place of the real source. */
  private void unpack(Index.File file, Path path) throws IOException {
    try (FileChannel channel =
        FileChannel.open(
            path,
            Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE),
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("r--------")))) {
      pack.unpack(file.contents(), channel, 0);
    }
    Files.setLastModifiedTime(path, FileTime.from(Instant.parse(file.modified())));
  }

  private static void link(Mirror mirror, Path link, Path target) {
    try {
      Files.createSymbolicLink(mirror.here(link), mirror.here(target));
    } catch (IOException taken) {
      // The program has put a file or a folder in its place.
    }
  }

  /** Writes it again, with other marks and breakpoints. */
  public void saveWith(Index.Session session, Path target, SessionFolder folder) {
    try (Draft draft = new Draft(target, folder)) {
      PackWriter copy = new PackWriter();
      draft.takeOutputOf(copy);
      copy.copy(pack);
      draft.publish(copy, index.with(session));
    } catch (IOException failure) {
      throw Draft.failure(target, failure);
    }
  }

  @Override
  public void close() {
    pack.close();
  }
}
