package org.urdb.personalities.gdb;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.urdb.agent.Debugger;
import org.urdb.agent.Launch;
import org.urdb.agent.Personality;
import org.urdb.agent.SessionFolder;
import org.urdb.agent.Tools;
import org.urdb.core.DebugException;
import org.urdb.personalities.Runtimes;
import org.urdb.personalities.gdb.binary.DebugFiles;
import org.urdb.personalities.gdb.binary.SourceFinder;

/** C, C++ and whatever else is compiled to an ELF executable with DWARF. */
public final class GdbPersonality implements Personality {
  @Override
  public String name() {
    return "gdb";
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
    SourceFinder sources = new SourceFinder(launch.cwd(), launch.sourceFileMap());
    DebugFiles debugFiles =
        new DebugFiles(launch.debugFileDirectory(), folder.path().resolve(Gdb.DEBUG_FILES));
    Modules modules = new Modules(launch, new Planner(launch, debugFiles, sources));
    if (!Files.isExecutable(program)) {
      throw new DebugException(program + " is not executable. Run chmod +x on it.");
    }
    return new NativeDebugger(
        launch, folder, modules, new Gdb(find(launch), launch, sources, folder));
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
