package org.urdb.personalities.pdb;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.urdb.agent.FileVersion;
import org.urdb.agent.Launch;
import org.urdb.agent.RealPaths;
import org.urdb.agent.SessionFolder;
import org.urdb.agent.Tools;
import org.urdb.core.DebugException;
import org.urdb.personalities.Json;
import org.urdb.personalities.Runtimes;
import org.urdb.personalities.counting.Spans;

/** The user's Python, behind whatever shim or virtual environment names it. */
record Interpreter(
    Path executable,
    String version,
    Path standardLibrary,
    Path probe,
    Map<FileVersion, JsonNode> probed) {
  private static final int OLDEST_MINOR = 9;
  private static final int NEWEST_MINOR = 15;

  static Interpreter find(Launch launch, SessionFolder folder) {
    Path named = Runtimes.find(launch, List.of("python3", "python"), "Python 3.9 or later");
    Path probe = folder.unpack(Interpreter.class, "probe.py");
    // Asking about the program too spares a second start of Python.
    Optional<Path> program = launch.program().map(RealPaths::of);
    Optional<FileVersion> asked = program.map(FileVersion::of);
    String option = "-Xsource=" + program.map(Path::toString).orElse("");
    String answer =
        Tools.output(List.of(named.toString(), "-I", option, probe.toString()), launch.cwd());
    JsonNode facts =
        Json.parse(
            answer
                .lines()
                .filter(line -> line.startsWith("{\"executable\""))
                .findFirst()
                .orElse("{}"));
    int minor = facts.path("version").path(1).asInt();
    if (!facts.path("implementation").asText().equalsIgnoreCase("CPython")
        || minor < OLDEST_MINOR) {
      throw new Runtimes.Unfit(
          named + " is not CPython 3." + OLDEST_MINOR + " or later.",
          "Set runtimeExecutable to one that is.");
    }
    if (minor > NEWEST_MINOR) {
      throw new Runtimes.Unfit(
          named + " is a newer Python than URDB's tracer knows.",
          "Set runtimeExecutable to 3." + NEWEST_MINOR + " or earlier.");
    }
    // Its objects have another layout, and the tracer relies on the global lock.
    if (facts.path("freeThreaded").asBoolean()) {
      throw new Runtimes.Unfit(
          named + " is a free-threaded build of Python, which URDB's tracer cannot follow.",
          "Set runtimeExecutable to a usual one.");
    }
    Map<FileVersion, JsonNode> probed = new ConcurrentHashMap<>();
    asked.ifPresent(file -> probed.put(file, facts));
    return new Interpreter(
        Path.of(facts.get("executable").asText()),
        "3." + minor,
        Path.of(facts.get("library").asText()),
        probe,
        probed);
  }

  /** The lines of a file that have code. Throws a {@link DebugException} if it does not compile. */
  Spans linesWithCode(Path source) {
    List<String> command =
        List.of(executable.toString(), "-IS", "-Xsource=" + source, probe.toString());
    JsonNode facts =
        probed.computeIfAbsent(
            FileVersion.of(source), any -> Json.parse(Tools.output(command, probe.getParent())));
    if (facts.has("error")) {
      throw new DebugException(facts.get("error").asText());
    }
    return spansOf(facts.path("lines"));
  }

  /** Python numbers each line by itself. */
  static Spans spansOf(JsonNode lines) {
    Spans spans = new Spans();
    lines.forEach(line -> spans.begin(line.asInt()));
    return spans;
  }

  /** As {@code is_library} in urdb_frames.py. */
  boolean isLibrary(Path source) {
    return source.startsWith(standardLibrary)
        || source.toString().matches("(?s).*/(site|dist)-packages/.*");
  }

  @Override
  public String toString() {
    return "Python " + version + " at " + executable;
  }
}
