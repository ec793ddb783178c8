package org.urdb.personalities.octave;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.urdb.agent.Launch;
import org.urdb.agent.RealPaths;
import org.urdb.agent.SessionFolder;
import org.urdb.core.Breakpoint;
import org.urdb.core.DebugException;
import org.urdb.personalities.counting.Sources;

/** A program's .m files, and the helpers that show its values, in either dialect. */
public final class MFiles {
  private final Sources sources;
  private final Optional<Path> program;
  private final SessionFolder folder;
  private int links;

  public MFiles(Launch launch, List<Path> libraries, SessionFolder folder) {
    this.folder = folder;
    sources = new Sources(launch, libraries, folder);
    program = launch.program().map(RealPaths::of);
    folder.unpack(MFiles.class, "urdb_trees__.m");
    folder.unpack(MFiles.class, "urdb_values__.m");
  }

  public Path program() {
    return program.orElseThrow();
  }

  void addProgram(Path script) {
    sources.addProgram(script);
  }

  /**
   * A name for the program's folder. The load path is split at colons before links are followed.
   */
  public Path folderForLoadPath() {
    return folderForLoadPath(program());
  }

  synchronized Path folderForLoadPath(Path script) {
    Path wanted = script.getParent();
    try {
      return wanted.toString().contains(":")
          ? Files.createSymbolicLink(folder.path().resolve("sources" + links++), wanted)
          : wanted;
    } catch (IOException failure) {
      throw new DebugException("Cannot make a link in " + folder.path() + ".", failure);
    }
  }

  public boolean makesStops(Path source) {
    return sources.makesStops(source);
  }

  public int placeBreakpoint(Path source, int line) {
    if (!sources.isProgram(source) && !source.toString().endsWith(".m")) {
      throw new DebugException("This is not an Octave or MATLAB file.");
    }
    return sources.placeBreakpoint(source, line, OctaveStatements::in);
  }

  public Set<Integer> linesStoppedBy(Breakpoint breakpoint) {
    return sources.linesStoppedBy(breakpoint);
  }

  public static void checkFunction(String name) {
    if (!name.matches("[\\w.]+")) {
      throw new DebugException("Name a function or subfunction like 'parse'.");
    }
  }
}
