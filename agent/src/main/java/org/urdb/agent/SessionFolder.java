package org.urdb.agent;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.urdb.core.DebugException;

/**
 * A private folder for one run of a program: its socket, its log, and our libraries and helpers.
 */
public final class SessionFolder implements AutoCloseable {
  private static final Pattern NAME = Pattern.compile("urdb-(\\d{1,9})-\\d+");

  /** A socket's path must be short, and LD_PRELOAD splits at spaces and colons. */
  private static final Pattern USABLE_PARENT = Pattern.compile("/[\\w./-]{0,60}");

  private final Path path;
  private final FileChannel lock;
  private final List<Path> links = new CopyOnWriteArrayList<>();

  /** Each is unpacked once, since a process may be loading it. */
  private final Map<String, Path> binaries = new ConcurrentHashMap<>();

  private Path formerPath;

  public SessionFolder() {
    Path parent = parent();
    try {
      removeAbandoned(parent);
      path = Files.createTempDirectory(parent, "urdb-" + ProcessHandle.current().pid() + "-");
      lock =
          FileChannel.open(
              path.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      lock.lock();
    } catch (IOException failure) {
      throw new DebugException(
          "Cannot make a working folder in " + parent + ". Set TMPDIR to another place.", failure);
    }
  }

  private SessionFolder(Path path) {
    this.path = path;
    lock = null;
  }

  /** Where these folders are made. */
  public static Path parent() {
    String chosen = System.getenv().getOrDefault("TMPDIR", "");
    return Path.of(USABLE_PARENT.matcher(chosen).matches() ? chosen : "/tmp");
  }

  /** A new folder in this one, for a debugger whose files must not meet another's. */
  public SessionFolder part(String name) {
    try {
      return new SessionFolder(Files.createDirectory(path.resolve(name)));
    } catch (IOException failure) {
      throw new DebugException("Cannot write to " + path + ": " + failure.getMessage(), failure);
    }
  }

  public Path path() {
    return path;
  }

  /** The path that the program's processes know this folder by. */
  public Path knownPath() {
    return formerPath == null ? path : formerPath;
  }

  /** The processes of a saved run still look for our helpers where they were. */
  public void takeOverFrom(Path former) {
    standInFor(former);
    formerPath = former;
  }

  /** While a saved run is still open its own folder serves, but that may go at any time. */
  public void standInFor(Path former) {
    if (!NAME.matcher(String.valueOf(former.getFileName())).matches()) {
      throw new DebugException(former + " is not a working folder of URDB's.");
    }
    try {
      if (!Files.exists(former, NOFOLLOW_LINKS)) {
        Files.createDirectories(former.getParent());
        links.add(Files.createSymbolicLink(former, path));
      }
      if (!Files.getOwner(former, NOFOLLOW_LINKS).equals(Files.getOwner(path))) {
        throw new DebugException("The saved program needs " + former + ", which another user has.");
      }
    } catch (IOException failure) {
      throw new DebugException(
          "The saved program needs " + former + ", which cannot be made.", failure);
    }
  }

  public Path write(String name, String content) {
    try {
      return Files.writeString(path.resolve(name), content);
    } catch (IOException failure) {
      throw new DebugException("Cannot write to " + path + ": " + failure.getMessage(), failure);
    }
  }

  /** Unpacks a library or program that the build put in the jar. */
  public Path binary(String name) {
    Path file =
        binaries.computeIfAbsent(
            name, any -> unpack(SessionFolder.class, "/org/urdb/binaries/" + name));
    if (!file.toFile().setExecutable(true) || !Files.isExecutable(file)) {
      throw new DebugException(
          "Programs in " + path.getParent() + " may not be run. Set TMPDIR to another place.");
    }
    return file;
  }

  /** Unpacks a resource that lies beside a class. */
  public Path unpack(Class<?> owner, String resource) {
    Path file = path.resolve(Path.of(resource).getFileName());
    try (InputStream content = owner.getResourceAsStream(resource)) {
      Files.copy(
          Objects.requireNonNull(content, resource), file, StandardCopyOption.REPLACE_EXISTING);
      return file;
    } catch (IOException failure) {
      throw new DebugException("Cannot write " + file + ": " + failure.getMessage(), failure);
    }
  }

  /** The owner may be alive in another container that shares this folder: the lock tells. */
  private static void removeAbandoned(Path parent) throws IOException {
    try (Stream<Path> entries = Files.list(parent)) {
      for (Path folder : entries.toList()) {
        Matcher name = NAME.matcher(folder.getFileName().toString());
        if (name.matches() && Files.isSymbolicLink(folder) && !Files.exists(folder)) {
          folder.toFile().delete();
        } else if (name.matches()
            && !Files.isSymbolicLink(folder)
            && ProcessHandle.of(Long.parseLong(name.group(1))).isEmpty()) {
          try (FileChannel lock =
              FileChannel.open(folder.resolve("lock"), StandardOpenOption.WRITE)) {
            if (lock.tryLock() != null) {
              Trees.remove(folder);
            }
          } catch (IOException notOurs) {
            // Another user's, or being removed right now.
          }
        }
      }
    }
  }

  @Override
  public void close() {
    try (lock) {
      for (Path link : links) {
        Files.deleteIfExists(link);
      }
      links.clear();
      Trees.remove(path);
    } catch (IOException alreadyGone) {
      // The keeper removes it too.
    }
  }
}
