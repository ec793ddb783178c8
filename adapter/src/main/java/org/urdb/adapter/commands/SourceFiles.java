package org.urdb.adapter.commands;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.urdb.adapter.session.DebugSession;
import org.urdb.adapter.session.Inspector;
import org.urdb.adapter.session.Places;
import org.urdb.adapter.session.UserBreakpoint;
import org.urdb.agent.Debugger;
import org.urdb.agent.RealPaths;
import org.urdb.agent.View;
import org.urdb.core.DebugException;

/**
 * Finds the files, lines and functions that the user names, also by the short names that we print.
 */
public final class SourceFiles {
  private static final Pattern FILE_AND_LINE = Pattern.compile("(?:([^\0]+):)?(\\d{1,9})");
  private static final Pattern SOURCE =
      Pattern.compile("(?s).*\\.(py|rb|lua|p[lm]|t|m|[ch](pp|xx)?|cc|hh)");

  /** Folders of other people's code. */
  private static final Pattern PASSED_OVER =
      Pattern.compile("(?s)\\..+|node_modules|site-packages|__pycache__");

  /** The working folder may be a home, or the root. */
  private static final int MOST_LOOKED_AT = 20_000;

  private final DebugSession session;
  private final Supplier<View.Frame> selected;

  public SourceFiles(DebugSession session, Supplier<View.Frame> selected) {
    this.session = session;
    this.selected = selected;
  }

  /** From LINE, FILE:LINE or FUNCTION. */
  public UserBreakpoint.Wish placeOf(String text) {
    Matcher place = FILE_AND_LINE.matcher(text);
    if (place.matches()) {
      Path file = place.group(1) == null ? currentFile() : find(place.group(1));
      return UserBreakpoint.Wish.at(file.toString(), Integer.parseInt(place.group(2)));
    }
    if (SOURCE.matcher(text.replaceFirst("(?s):.*", "")).matches()
        && text.matches("(?s)[^:]*:[^:]*")) {
      throw new DebugException(
          "'" + text + "' is not FILE:LINE, since it has no number after the colon.");
    }
    return UserBreakpoint.Wish.on(text);
  }

  public Path currentFile() {
    if (selected.get().path().isEmpty()) {
      throw new DebugException("This frame has no source. Write FILE:LINE.");
    }
    return session.workingFolder().resolve(selected.get().path());
  }

  /**
   * In the working folder; else the one file with that end to its path, nearest to the user first.
   */
  private Path find(String name) {
    Path named = session.workingFolder().resolve(name);
    Path meant = session.sources().meantBy(named);
    if (Files.isRegularFile(meant)) {
      return meant.equals(RealPaths.of(named)) ? named : meant;
    }
    List<Supplier<Stream<Path>>> nearestFirst =
        List.of(
            () ->
                onStack()
                    .limit(1)
                    .flatMap(file -> Stream.of(file, file.resolveSibling(name).normalize())),
            this::visited,
            this::nearby);
    for (Supplier<Stream<Path>> candidates : nearestFirst) {
      List<Path> found =
          candidates
              .get()
              .filter(
                  file ->
                      file.endsWith(name.replaceFirst("^(\\.\\.?/)+", ""))
                          && Files.isRegularFile(file))
              .map(RealPaths::of)
              .distinct()
              .toList();
      if (found.size() > 1) {
        throw new DebugException(
            "%s could be %s or %s. Add its folder.".formatted(name, found.get(0), found.get(1)));
      }
      if (!found.isEmpty()) {
        return found.get(0);
      }
    }
    throw new DebugException("There is no file " + name + ".");
  }

  /** Those that the program has been in, then those in and around its folders. */
  public List<Path> all() {
    return Stream.concat(visited(), nearby()).map(RealPaths::of).distinct().toList();
  }

  /** Nothing if the debugger cannot tell. */
  public Optional<Set<String>> functions() {
    Debugger debugger = session.inspectors().current().debugger();
    Collection<Path> files = debugger.knownSources().isEmpty() ? all() : debugger.knownSources();
    List<Set<String>> known =
        files.stream().flatMap(file -> debugger.functionsIn(file).stream()).toList();
    return Optional.of(known.stream().flatMap(Set::stream).collect(Collectors.toSet()))
        .filter(any -> !known.isEmpty());
  }

  private Stream<Path> onStack() {
    if (!session.hasStop()) {
      return Stream.empty();
    }
    Inspector stopped = session.inspectors().current();
    return filesOf(
        Stream.concat(Stream.of(selected.get()), stopped.frames(stopped.thread()).stream()));
  }

  private Stream<Path> visited() {
    if (!session.hasStop()) {
      return Stream.empty();
    }
    return Stream.of(
            onStack(),
            filesOf(session.places().all().stream().map(Places.Place::frame)),
            session.inspectors().current().debugger().knownSources().stream())
        .flatMap(files -> files);
  }

  private Stream<Path> filesOf(Stream<View.Frame> frames) {
    return frames
        .map(View.Frame::path)
        .filter(path -> !path.isEmpty())
        .map(session.workingFolder()::resolve);
  }

  /** Shallow ones first, so that a huge folder cannot hide them. */
  private Stream<Path> nearby() {
    Deque<Path> folders =
        Stream.concat(onStack().map(Path::getParent), Stream.of(session.workingFolder()))
            .distinct()
            .collect(Collectors.toCollection(ArrayDeque::new));
    List<Path> sources = new ArrayList<>();
    for (int seen = 0; seen < MOST_LOOKED_AT && !folders.isEmpty(); ) {
      for (File entry :
          Objects.requireNonNullElse(folders.remove().toFile().listFiles(), new File[0])) {
        seen++;
        if (SOURCE.matcher(entry.getName()).matches() && entry.isFile()) {
          sources.add(entry.toPath());
        } else if (!PASSED_OVER.matcher(entry.getName()).matches()
            && Files.isDirectory(entry.toPath(), LinkOption.NOFOLLOW_LINKS)) {
          folders.add(entry.toPath());
        }
      }
    }
    return sources.stream();
  }
}
