package org.urdb.personalities.pdb;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.urdb.agent.Launch;
import org.urdb.agent.RealPaths;
import org.urdb.agent.SessionFolder;
import org.urdb.agent.following.Invocation;
import org.urdb.core.DebugException;
import org.urdb.core.Execution;
import org.urdb.personalities.Installed;
import org.urdb.personalities.Json;
import org.urdb.personalities.counting.CountingDebugger;
import org.urdb.personalities.counting.RecordedInterpreter;

/** The programs of one Python, run by agent.py under the tracer in python/tracer. */
final class PythonDebugger extends CountingDebugger {
  private static final List<String> HELPERS =
      List.of(
          "urdb_console.py",
          "urdb_follow.py",
          "urdb_frames.py",
          "urdb_monitoring.py",
          "urdb_private.py",
          "urdb_questions.py",
          "urdb_recipes.py",
          "urdb_requests.py",
          "urdb_runner.py",
          "urdb_statements.py",
          "urdb_tests.py",
          "urdb_values.py",
          "urdb_watch.py");

  static final RecordedInterpreter.Language LANGUAGE =
      new RecordedInterpreter.Language(
          Pattern.compile("(?mU)^[ \\t]*(?:async[ \\t]+)?def[ \\t]+(\\w+)"),
          PythonDebugger::checkName,
          true);

  private final Launch launch;
  private final Interpreter interpreter;
  private final Path agent;
  private final Set<Path> programs = ConcurrentHashMap.newKeySet();

  PythonDebugger(Launch launch, SessionFolder folder, Interpreter interpreter) {
    super(folder.binary("liburdb-python.so"), PdbPersonality.NAME);
    this.launch = launch;
    this.interpreter = interpreter;
    launch.program().map(RealPaths::of).ifPresent(programs::add);
    programs.forEach(interpreter::linesWithCode);
    agent = folder.unpack(PythonDebugger.class, "agent.py");
    HELPERS.forEach(name -> folder.unpack(PythonDebugger.class, name));
  }

  @Override
  public List<String> command() {
    String target = launch.module().orElseGet(() -> launch.program().orElseThrow().toString());
    String kind = launch.module().isPresent() ? "-m" : "-f";
    return underAgent(
        interpreter.executable().toString(),
        new PythonCommand(List.of(), kind, target, launch.args()),
        true);
  }

  @Override
  public Optional<List<String>> commandFor(Invocation invocation) {
    return PythonCommand.parse(invocation.wordsFrom(1))
        .flatMap(
            command ->
                command.kind().equals("-f")
                    ? invocation
                        .file(command.target())
                        .or(() -> invocation.file(command.target() + "/__main__.py"))
                        .map(RealPaths::of)
                        .map(
                            script -> underAgent(invocation.words().get(0), command, isOwn(script)))
                    : Optional.of(underAgent(invocation.words().get(0), command, true)));
  }

  /** A command such as pytest only leads to the user's code. */
  private boolean isOwn(Path script) {
    boolean own =
        !launch.justMyCode() || !(Installed.isTool(script) || interpreter.isLibrary(script));
    if (own) {
      programs.add(script);
    }
    return own;
  }

  private List<String> underAgent(String python, PythonCommand command, boolean isOwn) {
    String scope = !launch.justMyCode() ? "all" : isOwn ? "own" : "tool";
    return Stream.of(
            List.of(python),
            command.options(),
            List.of(
                agent.toString(), library().toString(), scope, command.kind(), command.target()),
            command.arguments())
        .flatMap(List::stream)
        .toList();
  }

  @Override
  public int placeBreakpoint(Path source, int line) {
    if (!programs.contains(source)) {
      if (!source.toString().matches("(?is).*\\.pyw?")) {
        throw new DebugException("This is not a Python file.");
      }
      if (launch.justMyCode() && interpreter.isLibrary(source)) {
        throw new DebugException("This is library code. Set justMyCode to false to stop in it.");
      }
    }
    return interpreter.linesWithCode(source).firstLineFrom(line);
  }

  @Override
  protected Optional<Pattern> definitions() {
    return Optional.of(LANGUAGE.definitions());
  }

  @Override
  protected List<Path> filesReadByHelper(Supplier<Execution> firstStop) {
    return ask(firstStop, Json.request("files_loaded_late"))
        .valueStream()
        .map(path -> Path.of(path.asText()))
        .toList();
  }

  @Override
  public void checkFunction(String name) {
    checkName(name);
  }

  private static void checkName(String name) {
    if (!name.matches("(?U)[\\w.<>]+")) {
      throw new DebugException("Name a function like 'parse' or 'Parser.parse'.");
    }
  }
}
