package org.urdb.adapter.recording;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.urdb.agent.FileVersion;
import org.urdb.agent.RealPaths;
import org.urdb.agent.recording.Mirror;

/**
 * Matches a recording's sources with the user's own files. A debug session works with those in the
 * mirror, and shows the user's file where that has the same text.
 */
public final class RecordedSources {
  /** For a program that runs here. */
  public static final RecordedSources NONE =
      new RecordedSources(Mirror.NONE, Set.of(), Path.of("/"), Path.of("/"));

  /** The mirror's name in a session folder. */
  static final String FOLDER = "files";

  /** A breakpoint outlasts a restart, and an editor keeps it for the next time too. */
  private static final Pattern IN_EARLIER_MIRROR =
      Pattern.compile("^.*?/urdb-\\d+-\\d+/" + FOLDER + "/");

  public final Mirror mirror;
  private final Set<Path> sources;
  private final Path recordedCwd;
  private final Path cwd;

  /** The user's files that are known to stand for a source. */
  private final Map<Path, Path> twins = new HashMap<>();

  private final Map<List<Object>, Boolean> compared = new HashMap<>();

  /** A checkout may be elsewhere here, so the two working folders are taken for each other. */
  public RecordedSources(Mirror mirror, Set<Path> sources, Path recordedCwd, Path cwd) {
    this.mirror = mirror;
    this.sources = sources;
    this.recordedCwd = RealPaths.of(mirror.here(recordedCwd));
    this.cwd = RealPaths.of(cwd);
  }

  /** The real path of the source that the user means by this file, which need not exist. */
  public Path meantBy(Path named) {
    Path real = RealPaths.of(named);
    if (sources.isEmpty() || sources.contains(real)) {
      return real;
    }
    Path recorded =
        Path.of(IN_EARLIER_MIRROR.matcher(named.toAbsolutePath().toString()).replaceFirst("/"));
    Optional<Path> source =
        Stream.of(mirror.here(recorded), mirror.here(real))
            .map(RealPaths::of)
            .filter(sources::contains)
            .findFirst()
            .or(
                () ->
                    Optional.of(recordedCwd.resolve(cwd.relativize(real)).normalize())
                        .filter(sources::contains))
            .or(() -> onlyTwinOf(real));
    source.ifPresent(found -> twins.put(found, real));
    return source.orElse(real);
  }

  private Optional<Path> onlyTwinOf(Path file) {
    List<Path> same =
        sources.stream()
            .filter(each -> each.getFileName().equals(file.getFileName()) && isSame(each, file))
            .toList();
    return same.stream().findFirst().filter(any -> same.size() == 1);
  }

  /** The file to open in the user's editor. */
  public Path shown(Path source) {
    if (!sources.contains(source)) {
      return source;
    }
    return Stream.of(
            twins.getOrDefault(source, mirror.recorded(source)),
            mirror.recorded(source),
            cwd.resolve(recordedCwd.relativize(source)).normalize())
        .filter(file -> isSame(source, file))
        .findFirst()
        .orElse(source);
  }

  private boolean isSame(Path source, Path file) {
    return compared.computeIfAbsent(
        List.of(source, FileVersion.of(file)),
        any -> {
          try {
            return Files.isRegularFile(file) && Files.mismatch(source, file) < 0;
          } catch (IOException unreadable) {
            return false;
          }
        });
  }
}
