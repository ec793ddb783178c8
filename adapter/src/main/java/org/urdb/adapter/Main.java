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
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.urdb.adapter.compare.CompareCommand;
import org.urdb.adapter.dap.DapListener;
import org.urdb.adapter.dap.DapServer;
import org.urdb.adapter.dap.Rehearsal;
import org.urdb.adapter.record.RecordCommand;
import org.urdb.adapter.recording.Recording;
import org.urdb.adapter.rewind.RewindCommand;
import org.urdb.adapter.saving.SavedSession;
import org.urdb.adapter.session.Settings;
import org.urdb.adapter.terminal.Doctor;
import org.urdb.adapter.terminal.FlagNames;
import org.urdb.adapter.terminal.ProgramFlags;
import org.urdb.adapter.terminal.TerminalFrontEnd;
import org.urdb.agent.Ptys;
import org.urdb.agent.Threads;
import org.urdb.core.DebugException;
import org.urdb.live.pack.Chunks;
import org.urdb.personalities.Json;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command line. */
@Command(
    name = "urdb",
    description = "A time-travel debugger. With a PROGRAM, debugs it in this terminal.",
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    subcommands = {RecordCommand.class, CompareCommand.class, RewindCommand.class},
    sortOptions = false)
public final class Main implements Callable<Integer> {
  private static final int FAILED = 1;

  @Mixin private ProgramFlags program;

  @Option(
      names = "--checkpoints",
      paramLabel = "ENGINE",
      description = "The checkpoint engine: live or dmtcp.")
  private String checkpoints;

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
                  line.getErr().println("urdb: " + FlagNames.of(failure));
                  return line.getCommandSpec().exitCodeOnExecutionException();
                })
            .execute(arguments));
  }

  @Override
  public Integer call() {
    if (program.isMissing()) {
      CommandLine.usage(this, System.err);
      return CommandLine.ExitCode.USAGE;
    }
    warmUp();
    ObjectNode keys =
        program
            .keys()
            .put("checkpoints", checkpoints)
            .put("dmtcpPath", dmtcpPath)
            .put("stopOnEntry", true);
    ArrayNode commands = keys.putArray("companions");
    companions.forEach(each -> commands.addArray().add("/bin/sh").add("-c").add(each));
    new TerminalFrontEnd().debug(Settings.parse(keys));
    return 0;
  }

  @Command(
      name = "replay",
      description = {
        "Open a recording, at its uncaught error or else at its end.",
        Recording.WARNING
      },
      mixinStandardHelpOptions = true)
  int replay(
      @Option(names = "--runtime", paramLabel = "PATH", description = "The gdb to use.") String gdb,
      @Parameters(paramLabel = "FILE") String file) {
    warmUp();
    Chunks.warmUp();
    new TerminalFrontEnd()
        .debug(
            Settings.parse(
                new ObjectMapper()
                    .createObjectNode()
                    .put("recording", file)
                    .put("runtimeExecutable", gdb)));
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
