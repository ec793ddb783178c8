package org.urdb.adapter.saving;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.urdb.adapter.session.Places;
import org.urdb.agent.Storage;
import org.urdb.agent.Trees;
import org.urdb.core.DebugException;
import org.urdb.core.Snapshot;

/** A debug session in a folder, checked and ready to be taken up. */
public record SavedSession(Path images, Contents contents, CodeDigests code) {
  /**
   * All but the checkpoints' own files.
   *
   * @param keys the launch keys, with absolute paths
   * @param workingFolder where the saved processes look for our helpers
   * @param debugger what the personality had learnt
   */
  public record Contents(
      ObjectNode keys,
      String workingFolder,
      String debugger,
      Storage.Stored present,
      Snapshot<Storage.Stored> timeline,
      List<Places.Place> marks,
      List<Places.Place> visits) {}

  public static final String WARNING =
      "A saved debug session is executable code, and holds the program's memory and environment. Open one only if you trust it.";

  private static final String IMAGES = "images-";

  /** Throws a {@link DebugException} that names whatever has changed, is damaged or is too new. */
  public static SavedSession open(Path folder) {
    if (!Files.exists(folder.resolve(Manifest.NAME))) {
      throw new DebugException("resume: " + folder + " holds no complete saved debug session.");
    }
    Manifest manifest = Manifest.read(folder.resolve(Manifest.NAME));
    CodeDigests code = new CodeDigests();
    manifest
        .code()
        .forEach(
            (file, digest) -> {
              code.note(Path.of(file));
              if (!code.all().get(file).equals(digest)) {
                throw new DebugException(
                    "resume: " + file + " has changed or gone since the saved run used it.");
              }
            });
    Path images = folder.resolve(manifest.images());
    manifest.files().forEach((name, checksum) -> check(images.resolve(name), checksum));
    return new SavedSession(images, manifest.contents(), code);
  }

  private static void check(Path file, long checksum) {
    try {
      if (Digests.checksum(file) != checksum) {
        throw Manifest.damaged(file);
      }
    } catch (IOException unreadable) {
      throw Manifest.damaged(file);
    }
  }

  /**
   * The images go to a new folder, and one rename of the manifest makes them the saved ones. So a
   * save that is cut short leaves the earlier one whole.
   *
   * @param store puts the checkpoints in the given folder
   */
  public static void save(Path folder, CodeDigests code, Function<Path, Contents> store) {
    try {
      claim(folder);
      Path images = Files.createTempDirectory(folder, IMAGES);
      try {
        Contents contents = store.apply(images);
        publish(
            new Manifest(
                Manifest.FORMAT,
                images.getFileName().toString(),
                flushWithChecksums(images),
                code.all(),
                contents),
            images);
      } catch (IOException | RuntimeException failure) {
        Trees.remove(images);
        throw failure;
      }
      flush(folder);
      for (Path entry : entriesOf(folder)) {
        if (isImages(entry) && !entry.equals(images)) {
          Trees.remove(entry);
        }
      }
    } catch (IOException | UncheckedIOException failure) {
      throw new DebugException("Cannot save to " + folder + ": " + failure.getMessage(), failure);
    }
  }

  /** Nothing of the user's may be replaced or removed. */
  private static void claim(Path folder) throws IOException {
    if (!Files.exists(folder)) {
      Files.createDirectories(folder.getParent());
      Files.createDirectory(
          folder,
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
    }
    if (!Files.isDirectory(folder)) {
      throw new DebugException(folder + " is a file. Name a folder to save to.");
    }
    List<Path> entries = entriesOf(folder);
    List<Path> others = entries.stream().filter(entry -> !isImages(entry)).toList();
    boolean earlierSave =
        others.equals(List.of(folder.resolve(Manifest.NAME))) && entries.size() > 1;
    if (!others.isEmpty() && !earlierSave) {
      throw new DebugException(
          folder + " holds other files. Name a new folder, or an earlier save.");
    }
  }

  private static Map<String, Long> flushWithChecksums(Path images) throws IOException {
    Map<String, Long> checksums = new TreeMap<>();
    Set<Path> folders = new HashSet<>();
    for (Path file : Trees.files(images)) {
      checksums.put(images.relativize(file).toString(), Digests.checksum(file));
      flush(file);
      Stream.iterate(file.getParent(), above -> above.startsWith(images), Path::getParent)
          .forEach(folders::add);
    }
    for (Path each : folders) {
      flush(each);
    }
    return checksums;
  }

  private static void publish(Manifest manifest, Path images) throws IOException {
    Path draft = Files.write(Files.createTempFile(images, "manifest", null), manifest.toBytes());
    flush(draft);
    Files.move(draft, images.resolveSibling(Manifest.NAME), StandardCopyOption.ATOMIC_MOVE);
  }

  private static void flush(Path path) throws IOException {
    try (FileChannel file = FileChannel.open(path)) {
      file.force(true);
    }
  }

  private static boolean isImages(Path entry) {
    return entry.getFileName().toString().matches(IMAGES + "\\d{8,}")
        && Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS);
  }

  private static List<Path> entriesOf(Path folder) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.toList();
    }
  }
}
