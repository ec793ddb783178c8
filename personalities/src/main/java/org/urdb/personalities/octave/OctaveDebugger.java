package org.urdb.personalities.octave;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.urdb.agent.Launch;
import org.urdb.agent.RealPaths;
import org.urdb.agent.SessionFolder;
import org.urdb.agent.Start;
import org.urdb.agent.following.Invocation;
import org.urdb.core.Breakpoint;
import org.urdb.personalities.counting.CountingDebugger;

/** Scripts or function files, run under the tracer in src/main/c/octave. */
final class OctaveDebugger extends CountingDebugger {
  private static final List<String> HELPERS =
      List.of(
          "__urdb__.m",
          "__urdb_frames__.m",
          "__urdb_handler__.m",
          "__urdb_requests__.m",
          "__urdb_watch__.m",
          "urdb_dialect__.m");

  /** With any of these, Octave does more than run the script. */
  private static final Pattern NO_SCRIPT = Pattern.compile("(?s)--(eval|gui|persist).*");

  private final Launch launch;
  private final Path executable;
  private final Path folder;
  private final MFiles files;

  OctaveDebugger(Launch launch, SessionFolder folder, Octave octave) {
    super(folder.binary("liburdb-octave.so"));
    this.launch = launch;
    this.folder = folder.path();
    executable = octave.executable();
    files = new MFiles(launch, octave.libraries(), folder);
    HELPERS.forEach(name -> folder.unpack(OctaveDebugger.class, name));
    // For lookup.c.
    folder.write(
        "function-folders",
        Stream.concat(Stream.of(folder.path()), octave.functionFolders().stream())
            .map(each -> RealPaths.of(each) + "/\0")
            .collect(Collectors.joining()));
  }

  @Override
  public List<String> command() {
    return command(List.of(), files.program(), launch.args());
  }

  @Override
  public Optional<List<String>> commandFor(Invocation invocation) {
    List<String> words = invocation.wordsFrom(1);
    List<String> options = words.stream().takeWhile(word -> !word.endsWith(".m")).toList();
    if (options.size() == words.size() || options.stream().anyMatch(NO_SCRIPT.asMatchPredicate())) {
      return Optional.empty();
    }
    Optional<Path> script = invocation.file(words.get(options.size())).map(RealPaths::of);
    script.ifPresent(files::addProgram);
    return script.map(
        file ->
            command(
                options.stream().filter(word -> !word.matches("--|--no-gui(-libs)?")).toList(),
                file,
                invocation.wordsFrom(options.size() + 2)));
  }

  /** With its folder on the path, a function file is called, and finds its neighbours. */
  private List<String> command(List<String> options, Path script, List<String> arguments) {
    return Stream.of(
            List.of(
                executable.toString(),
                "--quiet",
                "--no-history",
                "--no-line-editing",
                "--path=" + folder,
                "--path=" + files.folderForLoadPath(script)),
            options,
            List.of("--", script.toString()),
            arguments)
        .flatMap(List::stream)
        .toList();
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
