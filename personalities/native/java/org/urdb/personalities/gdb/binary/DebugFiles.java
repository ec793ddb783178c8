package org.urdb.personalities.gdb.binary;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.urdb.agent.RealPaths;
import org.urdb.agent.recording.KeptFiles;
import org.urdb.agent.recording.Mirror;
import org.urdb.core.DebugException;

/** Finds debug information that is kept apart from its code, in the places where gdb looks. */
public final class DebugFiles {
  private static final Path USUAL_FOLDER = Path.of("/usr/lib/debug");

  private final List<Path> folders;
  private final Path linksForGdb;
  private final Mirror mirror;
  private final KeptFiles kept;

  /**
   * @param linksForGdb gdb's own folder of debug files. It gets only those that are used here,
   *     since reading the system libraries' would slow the start.
   */
  public DebugFiles(Optional<Path> usersFolder, Path linksForGdb, Mirror mirror, KeptFiles kept) {
    folders = Stream.concat(usersFolder.stream(), Stream.of(mirror.here(USUAL_FOLDER))).toList();
    this.mirror = mirror;
    this.kept = kept;
    this.linksForGdb = linksForGdb;
  }

  /** Opens an executable or a library, with its debug information if that can be found. */
  public ElfFile open(Path path) {
    ElfFile elf = ElfFile.open(path);
    if (!elf.hasLineTable()) {
      findByBuildId(elf);
    }
    if (!elf.hasLineTable()) {
      findByLink(elf, RealPaths.of(path).getParent());
    }
    return elf;
  }

  private void findByBuildId(ElfFile elf) {
    String id = elf.buildId();
    if (id.length() > 2) {
      String name = ".build-id/" + id.substring(0, 2) + "/" + id.substring(2) + ".debug";
      findInFolders(
          elf, Path.of("/", name), Path.of("/", name), found -> found.buildId().equals(id));
    }
  }

  /** The section holds a name, and in its last four bytes a checksum. */
  private void findByLink(ElfFile elf, Path beside) {
    ByteBuffer link = elf.ownContents(".gnu_debuglink");
    String name = UTF_8.decode(link.duplicate()).toString().split("\0", -1)[0];
    if (link.limit() <= Integer.BYTES || !name.matches("[^/]+")) {
      return;
    }
    long checksum = Integer.toUnsignedLong(link.getInt(link.limit() - Integer.BYTES));
    Predicate<ElfFile> fits = found -> found.checksum() == checksum;
    if (!adopt(elf, beside.resolve(name), fits)
        && !adopt(elf, beside.resolve(".debug").resolve(name), fits)) {
      findInFolders(elf, mirror.recorded(beside).resolve(name), beside.resolve(name), fits);
    }
  }

  /** Both names are absolute, and are taken as being within a folder of debug files. */
  private void findInFolders(ElfFile elf, Path name, Path nameForGdb, Predicate<ElfFile> fits) {
    for (Path folder : folders) {
      if (adopt(elf, Path.of(folder + name.toString()), fits)) {
        showToGdb(Path.of(linksForGdb + nameForGdb.toString()), Path.of(folder + name.toString()));
        return;
      }
    }
  }

  private boolean adopt(ElfFile elf, Path candidate, Predicate<ElfFile> fits) {
    try {
      ElfFile found = ElfFile.open(candidate);
      if (fits.test(found)) {
        elf.takeDebugInformationFrom(found);
        kept.keepCode(candidate);
      }
    } catch (DebugException missingOrDamaged) {
      // The next place may have it.
    }
    return elf.hasLineTable();
  }

  private static void showToGdb(Path link, Path file) {
    try {
      if (!Files.exists(link, LinkOption.NOFOLLOW_LINKS)) {
        Files.createDirectories(link.getParent());
        Files.createSymbolicLink(link, file);
      }
    } catch (IOException failure) {
      throw new DebugException("Cannot make the link " + link + ".", failure);
    }
  }
}
