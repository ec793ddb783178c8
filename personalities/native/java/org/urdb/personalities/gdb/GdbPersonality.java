package org.urdb.personalities.gdb;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.urdb.agent.Debugger;
import org.urdb.agent.Launch;
import org.urdb.agent.Personality;
import org.urdb.agent.RealPaths;
import org.urdb.agent.SessionFolder;
import org.urdb.agent.Tools;
import org.urdb.agent.TracingDebugger;
import org.urdb.agent.following.Invocation;
import org.urdb.agent.recording.Reopening;
import org.urdb.core.DebugException;
import org.urdb.personalities.Installed;
import org.urdb.personalities.Json;
import org.urdb.personalities.Runtimes;
import org.urdb.personalities.gdb.binary.ElfFile;

/** C, C++ and whatever else is compiled to an ELF executable with DWARF. */
public final class GdbPersonality implements Personality {
  static final String NAME = "gdb";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public boolean recognises(Launch launch) {
    return launch.program().filter(GdbPersonality::isElf).isPresent();
  }

  private static boolean isElf(Path file) {
    try (InputStream content = Files.newInputStream(file)) {
      return new String(content.readNBytes(4), US_ASCII).equals("\u007fELF");
    } catch (IOException unreadable) {
      return false;
    }
  }

  @Override
  public Debugger prepare(Launch launch, SessionFolder folder) {
    Path program =
        launch
            .program()
            .orElseThrow(() -> new DebugException("module: only Python programs can be modules."));
    Planner planner = new Planner(launch, folder);
    planner.requireStops();
    if (!Files.isExecutable(program)) {
      throw new DebugException(program + " is not executable. Run chmod +x on it.");
    }
    Gdb gdb = new Gdb(find(launch), launch, planner, folder);
    gdb.start();
    return new NativeDebugger(launch, folder, new Modules(planner), gdb, true);
  }

  @Override
  public boolean isSource(Path file) {
    return file.toString().matches("(?is).*\\.(c|cc|cpp|cxx|h|hh|hpp|hxx)");
  }

  @Override
  public boolean isWrapper(Launch launch, SessionFolder folder) {
    Path program = launch.program().orElseThrow();
    ElfFile elf = new Planner(launch, folder).open(program);
    if (Installed.bySystem(RealPaths.of(program))) {
      return elf.mayStartPrograms() || !elf.mayLoadOtherCode();
    }
    return !elf.hasLineTable()
        && (!elf.isDynamicallyLinked() || (elf.mayStartPrograms() && !elf.mayLoadOtherCode()));
  }

  @Override
  public Optional<TracingDebugger> follow(
      Invocation invocation, Launch launch, SessionFolder folder) {
    return follow(invocation, launch, folder, GdbPersonality::find);
  }

  /** gdb is never started then, so it need not be installed. */
  @Override
  public Optional<TracingDebugger> followToRecord(
      Invocation invocation, Launch launch, SessionFolder folder) {
    return follow(invocation, launch, folder, any -> Path.of("gdb"));
  }

  private static Optional<TracingDebugger> follow(
      Invocation invocation, Launch launch, SessionFolder folder, Function<Launch, Path> finder) {
    Launch own =
        launch
            .withProgram(Optional.of(invocation.executable()))
            .withRuntime(launch.runtime().filter(name -> name.matches("(?s).*gdb[^/]*")));
    Planner planner = new Planner(own, folder);
    if (planner.findsStopsIn(invocation.pid())) {
      Gdb gdb = new Gdb(finder.apply(own), own, planner, folder);
      return Optional.of(new NativeDebugger(own, folder, new Modules(planner), gdb, false));
    }
    if (!Installed.bySystem(invocation.executable())
        && invocation.executable().startsWith(RealPaths.of(launch.cwd()))) {
      throw new DebugException(planner.whyNoStops());
    }
    return Optional.empty();
  }

  @Override
  public TracingDebugger reopen(Reopening recorded) {
    NativeKeepsakes.Memory memory =
        Json.bind(Json.parse(recorded.memory()), NativeKeepsakes.Memory.class);
    Launch launch = memory.launchIn(recorded.mirror(), recorded.launch());
    SessionFolder folder = recorded.folder();
    Planner planner = new Planner(launch, folder, recorded.mirror(), recorded.sources()::contains);
    planner.keepsakes.recall(memory);
    return new NativeDebugger(
        launch,
        folder,
        new Modules(planner),
        new Gdb(find(recorded.launch()), launch, planner, folder),
        false);
  }

  @Override
  public Optional<Path> unpackSample(SessionFolder folder) {
    folder.unpack(GdbPersonality.class, "sample.c");
    return Optional.of(folder.binary("urdb-sample"));
  }

  @Override
  public String diagnose() {
    return Runtimes.diagnose((launch, folder) -> describe(find(launch), launch.cwd()));
  }

  private static String describe(Path gdb, Path cwd) {
    String version =
        Tools.output(
                List.of(gdb.toString(), "-nx", "-batch", "-ex", "python print(gdb.VERSION)"), cwd)
            .strip();
    if (version.isEmpty()) {
      throw new DebugException(
          gdb + " was built without Python. Install your distribution's full gdb package.");
    }
    return "gdb " + version + " at " + gdb;
  }

  private static Path find(Launch launch) {
    return Runtimes.find(launch, List.of("gdb"), "it");
  }
}
