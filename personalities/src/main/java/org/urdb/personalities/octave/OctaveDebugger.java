package org.urdb.personalities.octave;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.urdb.agent.Launch;
import org.urdb.agent.RealPaths;
import org.urdb.agent.SessionFolder;
import org.urdb.agent.Start;
import org.urdb.core.Breakpoint;
import org.urdb.personalities.counting.CountingDebugger;

/** One script or function file, run under the tracer in src/main/c/octave. */
final class OctaveDebugger extends CountingDebugger {
  private static final List<String> HELPERS =
      List.of(
          "__urdb__.m",
          "__urdb_frames__.m",
          "__urdb_handler__.m",
          "__urdb_requests__.m",
          "__urdb_watch__.m",
          "urdb_dialect__.m");

  private final List<String> command;
  private final MFiles files;

  OctaveDebugger(Launch launch, SessionFolder folder, Octave octave) {
    super(folder.binary("liburdb-octave.so"));
    files = new MFiles(launch, octave.libraries(), folder);
    HELPERS.forEach(name -> folder.unpack(OctaveDebugger.class, name));
    // For lookup.c.
    folder.write(
        "function-folders",
        Stream.concat(Stream.of(folder.path()), octave.functionFolders().stream())
            .map(each -> RealPaths.of(each) + "/\0")
            .collect(Collectors.joining()));
    // With its folder on the path, a function file is called, and finds its neighbours.
    Stream<String> start =
        Stream.of(
            octave.executable().toString(),
            "--quiet",
            "--no-history",
            "--no-line-editing",
            "--path=" + folder.path(),
            "--path=" + files.folderForLoadPath(),
            "--",
            files.program().toString());
    command = Stream.concat(start, launch.args().stream()).toList();
  }

  @Override
  public List<String> command() {
    return command;
  }

  /** OpenBLAS would start threads as it is loaded. They crash DMTCP, and gain nothing by turns. */
  @Override
  public void adjust(Start start) {
    start.whileLoading("OPENBLAS_NUM_THREADS", "1");
  }

  @Override
  public int placeBreakpoint(Path source, int line) {
    return files.placeBreakpoint(source, line);
  }

  @Override
  protected Set<Integer> linesStoppedBy(Breakpoint breakpoint) {
    return files.linesStoppedBy(breakpoint);
  }

  @Override
  public void checkFunction(String name) {
    MFiles.checkFunction(name);
  }
}
