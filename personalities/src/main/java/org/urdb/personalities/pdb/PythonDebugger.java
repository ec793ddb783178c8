package org.urdb.personalities.pdb;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import org.urdb.agent.Launch;
import org.urdb.agent.RealPaths;
import org.urdb.agent.SessionFolder;
import org.urdb.core.DebugException;
import org.urdb.personalities.counting.CountingDebugger;

/** One Python program, run by agent.py under the tracer in src/main/c/python. */
final class PythonDebugger extends CountingDebugger {
  private static final List<String> HELPERS =
      List.of(
          "urdb_console.py",
          "urdb_frames.py",
          "urdb_private.py",
          "urdb_requests.py",
          "urdb_runner.py",
          "urdb_values.py",
          "urdb_watch.py");

  private final Launch launch;
  private final Interpreter interpreter;
  private final Path agent;
  private final Optional<Path> program;
  private final Map<Path, NavigableSet<Integer>> linesWithCode = new HashMap<>();

  PythonDebugger(Launch launch, SessionFolder folder, Interpreter interpreter) {
    super(folder.binary("liburdb-python.so"));
    this.launch = launch;
    this.interpreter = interpreter;
    program = launch.program().map(RealPaths::of);
    program.ifPresent(this::linesOf);
    agent = folder.unpack(PythonDebugger.class, "agent.py");
    HELPERS.forEach(name -> folder.unpack(PythonDebugger.class, name));
  }

  @Override
  public List<String> command() {
    List<String> command =
        new ArrayList<>(
            List.of(
                interpreter.executable().toString(),
                agent.toString(),
                library().toString(),
                launch.justMyCode() ? "own" : "all"));
    command.addAll(
        launch
            .module()
            .map(name -> List.of("-m", name))
            .orElseGet(() -> List.of("-f", launch.program().orElseThrow().toString())));
    command.addAll(launch.args());
    return command;
  }

  @Override
  public int placeBreakpoint(Path source, int line) {
    if (!program.equals(Optional.of(source))) {
      if (!source.toString().matches("(?is).*\\.pyw?")) {
        throw new DebugException("This is not a Python file.");
      }
      if (launch.justMyCode() && interpreter.isLibrary(source)) {
        throw new DebugException("This is library code. Set justMyCode to false to stop in it.");
      }
    }
    return Optional.ofNullable(linesOf(source).ceiling(line))
        .orElseThrow(() -> new DebugException("There is no code at or after line " + line + "."));
  }

  private NavigableSet<Integer> linesOf(Path source) {
    return linesWithCode.computeIfAbsent(source, interpreter::linesWithCode);
  }

  @Override
  public void checkFunction(String name) {
    if (!name.matches("(?U)[\\w.<>]+")) {
      throw new DebugException("Name a function like 'parse' or 'Parser.parse'.");
    }
  }
}
