package org.urdb.personalities.octave;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.urdb.agent.Launch;
import org.urdb.agent.RealPaths;
import org.urdb.agent.SessionFolder;
import org.urdb.agent.Start;
import org.urdb.agent.Trees;
import org.urdb.agent.following.Invocation;
import org.urdb.core.Breakpoint;
import org.urdb.core.DebugException;
import org.urdb.core.Execution;
import org.urdb.personalities.counting.CountingDebugger;
import org.urdb.personalities.counting.RecordedInterpreter;

/** Scripts or function files, run under the tracer in octave/tracer. */
final class OctaveDebugger extends CountingDebugger {
  private static final List<String> HELPERS =
      List.of(
          "__urdb__.m",
          "__urdb_frames__.m",
          "__urdb_handler__.m",
          "__urdb_outline__.m",
          "__urdb_results__.m",
          "__urdb_requests__.m",
          "__urdb_watch__.m",
          "urdb_dialect__.m");

  static final RecordedInterpreter.Language LANGUAGE =
      new RecordedInterpreter.Language(
          Pattern.compile("(?m)^[ \\t]*function\\b(?:[^=(\\n]*=)?[ \\t]*(\\w+)"),
          MFiles::checkFunction,
          true);

  private final Launch launch;
  private final Path functionFolder;
  private final Path executable;
  private final SessionFolder folder;
  private final MFiles files;
  private final AtomicInteger evaluations = new AtomicInteger();

  OctaveDebugger(Launch launch, SessionFolder folder, Octave octave) {
    super(folder.binary("liburdb-octave.so"), OctavePersonality.NAME);
    functionFolder = octave.libraries().get(0);
    this.launch = launch;
    this.folder = folder;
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
    return OctaveCommand.parse(invocation.wordsFrom(1))
        .flatMap(
            given ->
                scriptOf(given, invocation)
                    .map(script -> command(given.options(), script, given.arguments())));
  }

  /** The tracer starts with a file. One in the helper's folder makes no stops itself. */
  private Optional<Path> scriptOf(OctaveCommand given, Invocation invocation) {
    if (given.isCode()) {
      // Without a first statement, code that begins with a function would be a function file.
      String name = "__urdb_eval_" + evaluations.incrementAndGet() + "__.m";
      return Optional.of(RealPaths.of(folder.write(name, "1; " + given.target() + "\n")));
    }
    Optional<Path> script = invocation.file(given.target()).map(RealPaths::of);
    script.ifPresent(files::addProgram);
    return script;
  }

  /** With its folder on the path, a function file is called, and finds its neighbours. */
  private List<String> command(List<String> options, Path script, List<String> arguments) {
    return Stream.of(
            List.of(
                executable.toString(),
                "--quiet",
                "--no-history",
                "--no-line-editing",
                "--path=" + folder.path(),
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
  protected Optional<Pattern> definitions() {
    return Optional.of(LANGUAGE.definitions());
  }

  /** Much of Octave is written in Octave, and is read when an expression first calls it. */
  @Override
  protected List<Path> filesReadByHelper(Supplier<Execution> firstStop) {
    try (Stream<Path> own = Files.list(folder.path())) {
      return Stream.concat(own, Trees.files(functionFolder).stream())
          .filter(file -> file.toString().endsWith(".m"))
          .toList();
    } catch (IOException unreadable) {
      throw new DebugException("Cannot read Octave's folder " + functionFolder + ".", unreadable);
    }
  }

  @Override
  public void checkFunction(String name) {
    MFiles.checkFunction(name);
  }
}
