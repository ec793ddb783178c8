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
import org.urdb.core.DebugException;

/** Finds debug information that is kept apart from its code, in the places where gdb looks. */
public final class DebugFiles {
  private static final Path USUAL_FOLDER = Path.of("/usr/lib/debug");

  private final List<Path> folders;
  private final Path linksForGdb;

  /**
   * @param linksForGdb gdb's own folder of debug files. It gets only those that are used here,
   *     since reading the system libraries' would slow the start.
   */
  public DebugFiles(Optional<Path> usersFolder, Path linksForGdb) {
    folders = Stream.concat(usersFolder.stream(), Stream.of(USUAL_FOLDER)).toList();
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
      findInFolders(elf, name, found -> found.buildId().equals(id));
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
      findInFolders(elf, beside.getRoot().relativize(beside).resolve(name).toString(), fits);
    }
  }

  private void findInFolders(ElfFile elf, String name, Predicate<ElfFile> fits) {
    for (Path folder : folders) {
      if (adopt(elf, folder.resolve(name), fits)) {
        showToGdb(linksForGdb.resolve(name), folder.resolve(name));
        return;
      }
    }
  }

  private static boolean adopt(ElfFile elf, Path candidate, Predicate<ElfFile> fits) {
    try {
      ElfFile found = ElfFile.open(candidate);
      if (fits.test(found)) {
        elf.takeDebugInformationFrom(found);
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
