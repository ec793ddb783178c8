package org.urdb.personalities.matlab;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.urdb.agent.Launch;
import org.urdb.agent.RecordingDebugger;
import org.urdb.agent.SessionFolder;
import org.urdb.agent.Start;
import org.urdb.agent.View;
import org.urdb.core.DebugException;
import org.urdb.core.Execution;
import org.urdb.core.Host;
import org.urdb.core.Limits;
import org.urdb.core.Timeline;
import org.urdb.personalities.HelperView;
import org.urdb.personalities.octave.MFiles;

/**
 * One script or function file in MATLAB. A fork would lose the threads that MATLAB needs, so the
 * program is stepped at the K>> prompt, and its past is a record of each stop.
 */
final class MatlabDebugger implements RecordingDebugger {
  private static final List<String> HELPERS =
      List.of(
          "urdb_dialect__.m",
          "urdb_expressions__.m",
          "urdb_record__.m",
          "urdb_requests__.m",
          "exit.m",
          "input.m",
          "keyboard.m",
          "quit.m");

  private final Start start;
  private final Code code;
  private final CommandLine commandLine;
  private final OpeningBreakpoints openings;
  private Recorder recorder;

  MatlabDebugger(Launch launch, SessionFolder folder, Matlab matlab) {
    MFiles files = new MFiles(launch, List.of(matlab.toolbox()), folder);
    if (!files.program().getFileName().toString().matches("[A-Za-z]\\w*\\.m")) {
      throw new DebugException(
          "program: MATLAB runs a .m file only if its name is a letter, then letters, digits and _.");
    }
    if (!launch.args().isEmpty()) {
      throw new DebugException("args: a MATLAB program takes none. Call it from a script.");
    }
    if (launch.stdin().isPresent()) {
      throw new DebugException("stdin: matlab needs its input for the debugger.");
    }
    HELPERS.forEach(name -> folder.unpack(MatlabDebugger.class, name));
    start =
        new Start(launch.cwd(), List.of(matlab.executable().toString(), "-nodesktop", "-nosplash"))
            .with("TERM", "dumb")
            .with(launch.env());
    code = new Code(files, folder.path());
    commandLine = new CommandLine(folder);
    openings = new OpeningBreakpoints(commandLine, code);
  }

  @Override
  public Optional<Timeline> start(Limits limits, Host host, Consumer<String> output) {
    host.notice(MatlabPersonality.UNTRIED + " It records each line, which is slow.");
    commandLine.open(start, host::interrupted);
    recorder =
        new Recorder(
            code, new Stepper(commandLine, code, openings, output), new Workspaces(commandLine));
    return recorder.recordNext()
        ? Optional.of(
            new Timeline(
                Playback.atPresent(recorder),
                new RecordEngine(recorder, limits.memoryBytes()),
                limits,
                host))
        : Optional.empty();
  }

  @Override
  public CompletableFuture<Integer> exit() {
    return commandLine.exit();
  }

  @Override
  public int placeBreakpoint(Path source, int line) {
    int placed = code.files.placeBreakpoint(source, line);
    openings.want(source);
    return placed;
  }

  @Override
  public void checkFunction(String name) {
    MFiles.checkFunction(name);
  }

  @Override
  public View view(Execution execution) {
    return new HelperView(
        execution, each -> new RecordHelper(commandLine, recorder, ((Playback) each).index()));
  }

  @Override
  public Execution scratchCopy(Execution execution) {
    throw new DebugException(
        "In MATLAB the past is a record, so nothing can be changed or run there.");
  }

  @Override
  public void close() {
    commandLine.close();
  }
}
