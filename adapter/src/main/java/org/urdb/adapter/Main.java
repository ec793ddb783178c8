package org.urdb.adapter;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.urdb.adapter.compare.CompareCommand;
import org.urdb.adapter.dap.DapListener;
import org.urdb.adapter.dap.DapServer;
import org.urdb.adapter.dap.Rehearsal;
import org.urdb.adapter.rewind.RewindCommand;
import org.urdb.adapter.saving.SavedSession;
import org.urdb.adapter.session.Settings;
import org.urdb.adapter.terminal.Doctor;
import org.urdb.adapter.terminal.FlagNames;
import org.urdb.adapter.terminal.TerminalFrontEnd;
import org.urdb.agent.Ptys;
import org.urdb.agent.Threads;
import org.urdb.core.DebugException;
import org.urdb.personalities.Json;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command line. */
@Command(
    name = "urdb",
    description = "A time-travel debugger. With a PROGRAM, debugs it in this terminal.",
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    subcommands = {CompareCommand.class, RewindCommand.class},
    sortOptions = false)
public final class Main implements Callable<Integer> {
  private static final int FAILED = 1;

  @Option(
      names = {"-m", "--module"},
      description = "PROGRAM is a Python module, as for python -m.")
  private boolean module;

  @Option(
      names = "--debugger",
      paramLabel = "NAME",
      description = "The personality, if not the one for the file.")
  private String debugger;

  @Option(names = "--runtime", paramLabel = "PATH", description = "The interpreter or gdb to use.")
  private String runtime;

  @Option(names = "--all-code", description = "Stop in libraries too.")
  private boolean allCode;

  @Option(names = "--stdin", paramLabel = "FILE", description = "A file to feed the program.")
  private String stdin;

  @Option(
      names = "--source-map",
      paramLabel = "FROM=TO",
      description = "The sources that were in the folder FROM when it was built are in TO.")
  private Map<String, String> sourceFileMap = new LinkedHashMap<>();

  @Option(
      names = "--debug-file-directory",
      paramLabel = "DIR",
      description = "Where to look for debug information that is kept apart.")
  private String debugFileDirectory;

  @Option(names = "--no-children", description = "Let the program's children run undebugged.")
  private boolean noChildren;

  @Option(names = "--chaos", description = "Schedule threads at random, to bring out races.")
  private boolean chaos;

  @Option(names = "--seed", paramLabel = "N", description = "The seed for --chaos.")
  private Long seed;

  @Option(
      names = "--checkpoints",
      paramLabel = "ENGINE",
      description = "The checkpoint engine: live or dmtcp.")
  private String checkpoints;

  @Option(
      names = "--checkpoint-memory-mb",
      paramLabel = "N",
      description = "The budget for checkpoints.")
  private Integer checkpointMemoryMb;

  @Option(
      names = "--dmtcp-path",
      paramLabel = "DIR",
      description = "Where DMTCP is, if not on PATH.")
  private String dmtcpPath;

  @Option(
      names = "--companion",
      paramLabel = "COMMAND",
      description =
          "Under DMTCP: a shell command that runs beside the program, and goes back with it.")
  private List<String> companions = List.of();

  @Parameters(
      paramLabel = "PROGRAM [ARGS]",
      hideParamSyntax = true,
      description = "An executable built with -g, a script, or any command that leads to one.")
  private List<String> command = List.of();

  public static void main(String[] arguments) throws InterruptedException {
    // Editors start it so, and reading the annotations would take a quarter of the launch.
    if (List.of(arguments).equals(List.of("dap"))) {
      System.exit(new Main().dap(null, null));
    }
    CommandLine commands = new CommandLine(new Main()).setStopAtPositional(true);
    // Its programs' own arguments come after two dashes.
    commands.getSubcommands().get("compare").setStopAtPositional(false);
    System.exit(
        commands
            .setExpandAtFiles(false)
            .setExecutionExceptionHandler(
                (failure, line, parsed) -> {
                  line.getErr()
                      .println(
                          "urdb: "
                              + (failure instanceof DebugException
                                  ? FlagNames.in(failure.getMessage())
                                  : failure));
                  return FAILED;
                })
            .execute(arguments));
  }

  @Override
  public Integer call() {
    if (command.isEmpty()) {
      CommandLine.usage(this, System.err);
      return CommandLine.ExitCode.USAGE;
    }
    warmUp();
    ObjectNode keys =
        new ObjectMapper()
            .createObjectNode()
            .put(module ? "module" : "program", command.get(0))
            .put("debugger", debugger)
            .put("runtimeExecutable", runtime)
            .put("justMyCode", !allCode)
            .put("followChildren", !noChildren)
            .put("stdin", stdin)
            .put("checkpoints", checkpoints)
            .put("checkpointMemoryMb", checkpointMemoryMb)
            .put("dmtcpPath", dmtcpPath)
            .put("debugFileDirectory", debugFileDirectory)
            .put("schedule", chaos ? "chaos" : null)
            .put("scheduleSeed", seed)
            .put("stopOnEntry", true);
    sourceFileMap.forEach(keys.putObject("sourceFileMap")::put);
    ArrayNode commands = keys.putArray("companions");
    companions.forEach(each -> commands.addArray().add("/bin/sh").add("-c").add(each));
    command.stream().skip(1).forEach(keys.putArray("args")::add);
    new TerminalFrontEnd().debug(Settings.parse(keys));
    return 0;
  }

  @Command(
      name = "resume",
      description = {"Go on with a saved debug session.", SavedSession.WARNING},
      mixinStandardHelpOptions = true)
  int resume(@Parameters(paramLabel = "DIR") String folder) {
    Ptys.warmUp();
    new TerminalFrontEnd()
        .debug(
            Settings.parse(
                new ObjectMapper()
                    .createObjectNode()
                    .put("resume", folder)
                    .put("dmtcpPath", dmtcpPath)));
    return 0;
  }

  @Command(
      name = "dap",
      description = "Serve the Debug Adapter Protocol on stdin and stdout.",
      mixinStandardHelpOptions = true)
  int dap(
      @Option(
              names = "--port",
              paramLabel = "N",
              description = "Serve on this loopback port instead.")
          Integer port,
      @Option(
              names = "--log",
              paramLabel = "FILE",
              description = "Write every message to this file.")
          Path logFile)
      throws InterruptedException {
    // Nothing but the protocol may reach stdout, whatever a library prints.
    System.setOut(System.err);
    warmUp();
    Consumer<String> log = logFile == null ? null : openLog(logFile)::println;
    if (port == null) {
      new DapServer(System.in, new FileOutputStream(FileDescriptor.out), Optional.ofNullable(log))
          .serve();
    } else {
      DapListener.listen(port, System.err, Optional.ofNullable(log));
    }
    return 0;
  }

  @Command(
      name = "doctor",
      description = "Run a tiny program there and back with each debugger and engine.",
      mixinStandardHelpOptions = true)
  int doctor() {
    Ptys.warmUp();
    return Doctor.examine(System.out) ? 0 : FAILED;
  }

  @Command(name = "urdb-rehearsal", hidden = true)
  void rehearse() throws IOException, InterruptedException {
    Rehearsal.hold();
  }

  /** Has another core set up what is slow to set up, before a launch needs it. */
  private static void warmUp() {
    Ptys.warmUp();
    Threads.start("warm-up", Json::warmUp);
  }

  private static PrintStream openLog(Path file) {
    try {
      return new PrintStream(Files.newOutputStream(file), true, UTF_8);
    } catch (IOException failure) {
      throw new DebugException("--log: cannot write " + file + ".", failure);
    }
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"urdb " + Main.class.getPackage().getImplementationVersion()};
    }
  }
}
