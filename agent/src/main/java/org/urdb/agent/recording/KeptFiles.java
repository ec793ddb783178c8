package org.urdb.agent.recording;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The files that a recording would need. Some are taken hold of as soon as the program uses them,
 * since they may be changed or removed before it is written. Any thread may use this.
 */
public final class KeptFiles {
  /**
   * One file, as it was when it was kept.
   *
   * @param path a real path
   * @param inode zero unless it is code that processes may have mapped
   */
  public record File(
      Path path, ByteBuffer contents, Instant modified, long inode, boolean isSource) {
    /** Equal if it is the same file, and has not been written in between. */
    public List<Object> version() {
      return List.of(path, modified, inode);
    }
  }

  private final Map<Path, File> files = new LinkedHashMap<>();
  private final Map<Path, Path> links = new LinkedHashMap<>();
  private final Set<Path> folders = new LinkedHashSet<>();
  private final Set<Path> rebuilt = new HashSet<>();

  /** A source is copied, since editors write over it. A later version replaces an earlier one. */
  public void keepSource(Path file) {
    keep(file, true, false);
  }

  /** Code is mapped, which outlasts a build: a linker removes the old file first. */
  public void keepCode(Path file) {
    keep(file, false, true);
  }

  /** For one that a helper reads. */
  public void keepData(Path file) {
    keep(file, false, false);
  }

  /** For one that must be there, though it may be empty. */
  public synchronized void keepFolder(Path folder) {
    try {
      folders.add(follow(folder));
    } catch (IOException brokenLink) {
      // Then there is no such folder here either.
    }
  }

  public synchronized List<File> files() {
    return List.copyOf(files.values());
  }

  /** Whether the code at this real path has replaced an earlier build. */
  public synchronized boolean wasRebuilt(Path code) {
    return rebuilt.contains(code);
  }

  /** The symbolic links on the way to the files, each with the real path that it leads to. */
  public synchronized Map<Path, Path> links() {
    return new LinkedHashMap<>(links);
  }

  /** The folders on the way, by their real paths. */
  public synchronized List<Path> folders() {
    return List.copyOf(folders);
  }

  private synchronized void keep(Path file, boolean isSource, boolean isCode) {
    try {
      Path real = follow(file.toAbsolutePath());
      Map<String, Object> facts =
          Files.readAttributes(real, "unix:ino,lastModifiedTime,isRegularFile");
      Instant modified = ((FileTime) facts.get("lastModifiedTime")).toInstant();
      File known = files.get(real);
      long inode = isCode ? (Long) facts.get("ino") : 0;
      boolean hasChanged =
          known != null && (!known.modified().equals(modified) || known.inode() != inode);
      boolean isNews =
          known == null || (hasChanged && (isSource || isCode)) || (isSource && !known.isSource());
      if (hasChanged && isCode) {
        rebuilt.add(real);
      }
      if (isNews && facts.get("isRegularFile").equals(true)) {
        ByteBuffer contents = isCode ? mapped(real) : ByteBuffer.wrap(Files.readAllBytes(real));
        files.put(real, new File(real, contents, modified, inode, isSource));
      }
    } catch (IOException | IllegalArgumentException unreadable) {
      // The debugger cannot read it here either.
    }
  }

  private static ByteBuffer mapped(Path file) throws IOException {
    try (FileChannel channel = FileChannel.open(file)) {
      return channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size());
    }
  }

  /** Returns the real path, and notes what is on the way, so that this spelling works later too. */
  private Path follow(Path spelled) throws IOException {
    Path real = spelled.getRoot();
    for (Path name : spelled) {
      folders.add(real);
      Path next = real.resolve(name).normalize();
      if (!folders.contains(next) && Files.isSymbolicLink(next)) {
        links.put(next, next.toRealPath());
      }
      real = links.getOrDefault(next, next);
    }
    return real;
  }
}
