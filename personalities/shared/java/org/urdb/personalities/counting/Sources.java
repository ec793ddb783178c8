package org.urdb.personalities.counting;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.urdb.agent.FileVersion;
import org.urdb.agent.Launch;
import org.urdb.agent.RealPaths;
import org.urdb.agent.SessionFolder;
import org.urdb.core.Breakpoint;
import org.urdb.core.DebugException;

/** Which of a program's files make stops, for an interpreter that keeps its library in folders. */
public final class Sources {
  private final Set<Path> programs = ConcurrentHashMap.newKeySet();
  private final List<Path> skipped;
  private final Map<FileVersion, Spans> spans = new ConcurrentHashMap<>();

  /** By path: those by which the file's breakpoints were last placed. */
  private final Map<String, Spans> inUse = new ConcurrentHashMap<>();

  /** Tells the helper too, in the file "skipped": each folder, then a slash and a null byte. */
  public Sources(Launch launch, List<Path> libraries, SessionFolder folder) {
    if (launch.module().isPresent()) {
      throw new DebugException("module: this key is for Python only.");
    }
    launch.program().ifPresent(this::addProgram);
    skipped = launch.justMyCode() ? libraries.stream().map(RealPaths::of).toList() : List.of();
    folder.write(
        "skipped", skipped.stream().map(each -> each + "/\0").collect(Collectors.joining()));
  }

  public boolean isProgram(Path source) {
    return programs.contains(source);
  }

  /** A script that is run makes stops, wherever it is and whatever its name. */
  public void addProgram(Path script) {
    programs.add(RealPaths.of(script));
  }

  public boolean makesStops(Path source) {
    return isProgram(source) || skipped.stream().noneMatch(source::startsWith);
  }

  /** The first line from {@code line} on that is part of a statement, by the given reading. */
  public int placeBreakpoint(Path source, int line, Function<List<String>, Spans> statements) {
    if (!makesStops(source)) {
      throw new DebugException("This is library code. Set justMyCode to false to stop in it.");
    }
    Spans found =
        spans.computeIfAbsent(FileVersion.of(source), any -> statements.apply(linesOf(source)));
    inUse.put(source.toString(), found);
    return found.firstLineFrom(line);
  }

  /** The lines whose stops are those of a breakpoint that was placed here. */
  public Set<Integer> linesStoppedBy(Breakpoint breakpoint) {
    return inUse.getOrDefault(breakpoint.path(), new Spans()).at(breakpoint.line());
  }

  /** One character for each byte, so that no encoding is an error. */
  public static List<String> linesOf(Path source) {
    try {
      return Files.readAllLines(source, ISO_8859_1);
    } catch (IOException failure) {
      throw new DebugException("Cannot read " + source + ".", failure);
    }
  }
}
