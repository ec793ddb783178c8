package org.urdb.adapter.session;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Random;
import java.util.ServiceLoader;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.urdb.adapter.saving.SavedSession;
import org.urdb.agent.Engine;
import org.urdb.agent.EngineOptions;
import org.urdb.agent.Launch;
import org.urdb.agent.Personality;
import org.urdb.agent.following.FollowingEngine;
import org.urdb.core.DebugException;
import org.urdb.core.Limits;
import org.urdb.personalities.prompt.DescribedPersonality;

/**
 * The launch keys, checked. Unknown keys are ignored, since editors add their own.
 *
 * @param personality none if the program is a command that only leads to the user's code
 * @param preferred the one that the user has named
 * @param recording one to open, in place of a program
 * @param isRecording whether it runs under {@code urdb record}, with nobody looking on
 */
public record Settings(
    Launch launch,
    Optional<Personality> personality,
    Optional<Personality> preferred,
    Engine engine,
    boolean stopOnEntry,
    boolean stopOnExit,
    boolean noDebug,
    boolean followChildren,
    boolean integratedTerminal,
    Limits limits,
    EngineOptions engineOptions,
    ObjectNode keys,
    Optional<SavedSession> saved,
    Optional<Path> recording,
    boolean isRecording) {
  public static final String USUAL_ENGINE = "live";

  /** The launch keys that may be given anew for a saved debug session. */
  private static final List<String> CHANGEABLE_ON_RESUME =
      List.of(
          "console",
          "stopOnExit",
          "checkpointMemoryMb",
          "dmtcpPath",
          "dmtcpAddress",
          "dmtcpCoordinator");

  /** Seeds in a row try different things, so each restart takes the next. */
  private static final AtomicLong NEXT_SEED = new AtomicLong(new Random().nextInt(1_000_000));

  private static final long MEGABYTE = 1 << 20;
  private static final long USUAL_LOG_LIMIT_MB = 4096;

  /**
   * An interpreter that is named by its path is only the host of the user's library if all
   * breakpoints are in the sources of that.
   */
  Optional<Personality> hostedPersonality(List<Path> breakpointFiles) {
    boolean byPath = keys.path("program").asText().contains("/");
    if (personality.isPresent() || preferred.isPresent() || !byPath || breakpointFiles.isEmpty()) {
      return Optional.empty();
    }
    return ProgramLookup.recognising(launch)
        .filter(each -> breakpointFiles.stream().allMatch(each::isSource));
  }

  /** Throws a {@link DebugException} that names the key if a value is wrong. */
  public static Settings parse(JsonNode arguments) {
    Optional<SavedSession> saved =
        new LaunchKeys(arguments)
            .path(
                "resume",
                Path.of("")
                    .toAbsolutePath()
                    .resolve(new LaunchKeys(arguments).text("cwd").orElse("")),
                Files::isDirectory,
                "folder")
            .map(SavedSession::open);
    if (saved.isEmpty()) {
      return parse(arguments, saved, false);
    }
    ObjectNode keys = saved.get().contents().keys().deepCopy();
    keys.remove("console");
    CHANGEABLE_ON_RESUME.stream()
        .filter(arguments::hasNonNull)
        .forEach(key -> keys.set(key, arguments.get(key)));
    return parse(keys, saved, false);
  }

  public static Settings parseToRecord(ObjectNode arguments) {
    return parse(arguments.deepCopy().put("stopOnExit", false), Optional.empty(), true);
  }

  /**
   * The same program from its start, even if these are of a saved debug session. A seed that was
   * drawn is drawn again.
   */
  Settings afresh() {
    return saved.isEmpty() && engineOptions.chaosSeed().isEmpty()
        ? this
        : parse(keys, Optional.empty(), isRecording);
  }

  private static Settings parse(
      JsonNode arguments, Optional<SavedSession> saved, boolean isRecording) {
    LaunchKeys keys = new LaunchKeys(arguments);
    Launch launch =
        isRecording ? launchOf(keys) : ProgramLookup.withoutDescribedRuntime(launchOf(keys));
    Optional<Personality> preferred =
        keys.path("personalityFile", launch.cwd(), Files::isRegularFile, "file")
            .map(DescribedPersonality::fromFile)
            .or(() -> keys.choice("debugger", personalities(), Personality::name));
    Engine engine =
        keys.choice("checkpoints", engines(), Engine::name)
            .or(() -> engineNamed(USUAL_ENGINE))
            .orElseThrow();
    Optional<Path> recording = keys.path("recording", launch.cwd(), Files::isRegularFile, "file");
    boolean isCommand =
        (isRecording && preferred.isEmpty() && ProgramLookup.runsByItself(launch))
            || (engine instanceof FollowingEngine
                && ProgramLookup.isCommand(launch, keys, preferred));
    Optional<Personality> personality =
        recording.isPresent() || isCommand
            ? Optional.empty()
            : Optional.of(
                preferred
                    .or(() -> ProgramLookup.recognising(launch))
                    .orElseThrow(() -> ProgramLookup.unknown(launch)));
    String console =
        keys.choice("console", List.of("internalConsole", "integratedTerminal"), name -> name)
            .orElse("");
    Limits limits =
        new Limits(
            keys.positive("checkpointMemoryMb")
                .map(size -> size * MEGABYTE)
                .orElseGet(Settings::quarterOfMemory),
            Limits.USUAL_CHECKPOINTS,
            keys.positive("checkpointIntervalMs").map(Duration::ofMillis));
    EngineOptions options =
        new EngineOptions(
            keys.positive("logLimitMb").orElse(USUAL_LOG_LIMIT_MB) * MEGABYTE,
            keys.companions("companions"),
            keys.path("dmtcpPath", launch.cwd(), Files::isDirectory, "folder"),
            keys.text("dmtcpAddress"),
            keys.text("dmtcpCoordinator"),
            chaosSeedOf(keys));
    engine.check(launch, options);
    return new Settings(
        launch,
        personality,
        preferred,
        engine,
        keys.flag("stopOnEntry", false),
        keys.flag("stopOnExit", true),
        keys.flag("noDebug", false),
        keys.flag("followChildren", true) && !keys.flag("noDebug", false),
        console.equals("integratedTerminal"),
        limits,
        options,
        // Other paths are relative to this one.
        arguments.<ObjectNode>deepCopy().put("cwd", launch.cwd().toString()),
        saved,
        recording,
        isRecording);
  }

  private static OptionalLong chaosSeedOf(LaunchKeys keys) {
    String schedule =
        keys.choice("schedule", List.of("fair", "chaos"), name -> name).orElse("fair");
    long seed = keys.whole("scheduleSeed").orElseGet(NEXT_SEED::getAndIncrement);
    return schedule.equals("chaos") ? OptionalLong.of(seed) : OptionalLong.empty();
  }

  public static List<Personality> personalities() {
    return Stream.concat(
            ServiceLoader.load(Personality.class).stream().map(ServiceLoader.Provider::get),
            DescribedPersonality.builtIn().stream())
        .toList();
  }

  public static List<Engine> engines() {
    return ServiceLoader.load(Engine.class).stream().map(ServiceLoader.Provider::get).toList();
  }

  public static Optional<Engine> engineNamed(String name) {
    return engines().stream().filter(each -> each.name().equals(name)).findFirst();
  }

  private static Launch launchOf(LaunchKeys keys) {
    Path here = Path.of("").toAbsolutePath();
    Path cwd = keys.path("cwd", here, Files::isDirectory, "folder").orElse(here);
    // An editor's configuration may still name the program, which need not be here.
    boolean isReplay = keys.text("recording").isPresent();
    Optional<Path> program =
        isReplay
            ? Optional.empty()
            : ProgramLookup.onPath(keys, cwd)
                .or(() -> keys.path("program", cwd, Files::isRegularFile, "file"));
    Optional<String> module = keys.text("module");
    if (program.isPresent() == module.isPresent() && !isReplay) {
      throw new DebugException(
          program.isPresent()
              ? "module: give either program or module, not both."
              : "program: name the program to debug.");
    }
    return new Launch(
        program,
        module,
        keys.words("args"),
        cwd,
        keys.variables("env"),
        keys.text("runtimeExecutable"),
        keys.flag("justMyCode", true),
        keys.path("stdin", cwd, file -> Files.isReadable(file) && !Files.isDirectory(file), "file"),
        keys.folders("sourceFileMap", cwd),
        keys.path("debugFileDirectory", cwd, Files::isDirectory, "folder"));
  }

  private static long quarterOfMemory() {
    return ((com.sun.management.OperatingSystemMXBean)
                java.lang.management.ManagementFactory.getOperatingSystemMXBean())
            .getTotalMemorySize()
        / 4;
  }
}
