package org.urdb.adapter.rewind;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.urdb.adapter.session.Settings;
import org.urdb.agent.Engine;
import org.urdb.agent.EngineOptions;
import org.urdb.agent.Launch;
import org.urdb.agent.Tools;
import org.urdb.core.DebugException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command line of {@code urdb rewind}. */
@Command(
    name = "rewind",
    description = "Run a terminal program in which Ctrl-E makes a checkpoint and Ctrl-T goes back.",
    mixinStandardHelpOptions = true)
public final class RewindCommand implements Callable<Integer> {
  @Option(
      names = "--checkpoints",
      paramLabel = "ENGINE",
      description = "dmtcp if it is here, else live.")
  private String engine;

  @Option(
      names = "--dmtcp-path",
      paramLabel = "DIR",
      description = "Where DMTCP is, if not on PATH.")
  private Path dmtcpPath;

  @Parameters(paramLabel = "PROGRAM [ARGS]", hideParamSyntax = true, arity = "1..*")
  private List<String> command = List.of();

  @Override
  public Integer call() throws IOException {
    Path here = Path.of("").toAbsolutePath();
    Path program =
        Tools.find(command.get(0), Optional.ofNullable(System.getenv("PATH")), here)
            .orElseThrow(() -> new DebugException("There is no program '" + command.get(0) + "'."));
    Launch launch =
        new Launch(
            Optional.of(program),
            Optional.empty(),
            command.subList(1, command.size()),
            here,
            Map.of(),
            Optional.empty(),
            true,
            Optional.empty());
    EngineOptions options =
        new EngineOptions(
            0,
            List.of(),
            Optional.ofNullable(dmtcpPath).map(here::resolve),
            Optional.empty(),
            Optional.empty());
    return Rewinder.run(engine == null ? best(launch, options) : named(engine), launch, options);
  }

  private static Engine best(Launch launch, EngineOptions options) {
    try {
      named("dmtcp").check(launch, options);
      return named("dmtcp");
    } catch (DebugException absent) {
      return named(options.installation().isPresent() ? "dmtcp" : "live");
    }
  }

  private static Engine named(String name) {
    return Settings.engineNamed(name)
        .orElseThrow(
            () -> new DebugException("--checkpoints: '" + name + "' is neither live nor dmtcp."));
  }
}
