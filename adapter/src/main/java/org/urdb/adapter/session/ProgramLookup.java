package org.urdb.adapter.session;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.urdb.adapter.recording.Recording;
import org.urdb.agent.Launch;
import org.urdb.agent.Personality;
import org.urdb.agent.RealPaths;
import org.urdb.agent.Start;
import org.urdb.agent.Tools;
import org.urdb.core.DebugException;
import org.urdb.personalities.prompt.DescribedPersonality;

/** Finds the program, and tells the user's code from a command that only leads to it. */
final class ProgramLookup {
  /** The kernel reads no more of a #! line. */
  private static final int LONGEST_FIRST_LINE = 256;

  private ProgramLookup() {}

  static Optional<Personality> recognising(Launch launch) {
    return Settings.personalities().stream().filter(each -> each.recognises(launch)).findFirst();
  }

  /**
   * A debugger that is driven at its prompt cannot be reached through a command. So {@code ruby
   * main.rb} is taken for main.rb, with that runtime.
   */
  static Launch withoutDescribedRuntime(Launch launch) {
    if (launch.program().isEmpty() || launch.args().isEmpty() || launch.runtime().isPresent()) {
      return launch;
    }
    Path runtime = launch.program().get();
    Path script = launch.cwd().resolve(launch.args().get(0));
    Launch direct =
        launch
            .withProgram(Optional.of(script.normalize()))
            .withRuntime(Optional.of(runtime.toString()))
            .withArgs(launch.args().subList(1, launch.args().size()));
    boolean isDescribed =
        Files.isRegularFile(script)
            && Settings.personalities().stream()
                .noneMatch(each -> each.isInterpreter(RealPaths.of(runtime)))
            && DescribedPersonality.builtIn().stream()
                .anyMatch(
                    each ->
                        each.isRunBy(runtime.getFileName().toString()) && each.recognises(direct));
    return isDescribed ? direct : launch;
  }

  /** Whether the program is to be started as it is, with no personality chosen beforehand. */
  static boolean isCommand(Launch launch, LaunchKeys keys, Optional<Personality> preferred) {
    if (launch.program().isEmpty()) {
      return false;
    }
    Path program = launch.program().get();
    if (preferred.isPresent()) {
      return !preferred.get().recognises(launch) && (isCompiled(program) || isShellScript(program));
    }
    if (!isCompiled(program)) {
      return isScript(program) && recognising(launch).isEmpty();
    }
    return onPath(keys, launch.cwd()).isPresent()
        || Settings.personalities().stream()
            .anyMatch(each -> each.isInterpreter(RealPaths.of(program)));
  }

  static DebugException unknown(Launch launch) {
    Path program = launch.program().orElseThrow();
    if (Recording.isOne(program)) {
      return new DebugException(
          "program: "
              + program
              + " is a recording. Open it with urdb replay, or the launch key recording.");
    }
    return new DebugException(
        "program: cannot tell how to debug "
            + program
            + (isScript(program)
                ? ". Set debugger, or use the live engine, which follows any command."
                : ". Name a compiled program or a script, or set debugger."));
  }

  /** Only where there is no such file. */
  static Optional<Path> onPath(LaunchKeys keys, Path cwd) {
    Optional<String> folders =
        keys.variables("env").getOrDefault("PATH", Optional.ofNullable(System.getenv("PATH")));
    return keys.text("program")
        .filter(name -> !name.contains("/") && !Files.isRegularFile(cwd.resolve(name)))
        .map(
            name ->
                Tools.find(name, folders, cwd)
                    .orElseThrow(
                        () ->
                            new DebugException(
                                "program: there is no file %s, and no such command on PATH."
                                    .formatted(cwd.resolve(name)))));
  }

  private static boolean isCompiled(Path program) {
    return firstLine(program).startsWith("\u007fELF");
  }

  private static boolean isScript(Path program) {
    return firstLine(program).matches("(?s)#!\\s*\\S.*");
  }

  private static boolean isShellScript(Path program) {
    return firstLine(program).matches("(?s)#!.*[/ ](ba|da|k|z)?sh\\b.*");
  }

  /** Whether the kernel would run it, as it would for the user's shell. */
  static boolean runsByItself(Launch launch) {
    return launch.runtime().isEmpty()
        && launch
            .program()
            .filter(file -> Files.isExecutable(file) && (isCompiled(file) || isScript(file)))
            .isPresent();
  }

  /** Under {@code urdb record}, a program knows itself by the name that was typed. */
  static Start start(Settings settings) {
    Launch launch = settings.launch();
    if (!settings.isRecording() || !runsByItself(launch)) {
      return new Start(launch.cwd(), words(launch));
    }
    String typed = settings.keys().get("program").asText();
    return new Start(launch.cwd(), Stream.concat(Stream.of(typed), launch.args().stream()).toList())
        .running(typed.contains("/") ? typed : launch.program().orElseThrow().toString());
  }

  /** Its first word is an absolute path. */
  private static List<String> words(Launch launch) {
    Path program = launch.program().orElseThrow();
    List<String> words = new ArrayList<>();
    if (isScript(program)) {
      String line = firstLine(program).substring("#!".length()).strip();
      runtimeNamedIn(line, launch).ifPresent(runtime -> words.add(runtime.toString()));
      if (words.isEmpty() && !Files.isExecutable(program)) {
        words.addAll(List.of(line.split("[ \t]+", 2)));
      }
    }
    words.add(program.toString());
    words.addAll(launch.args());
    return words;
  }

  /** The user's choice of Python, say, takes the place of the one that a script asks for. */
  private static Optional<Path> runtimeNamedIn(String line, Launch launch) {
    return launch
        .runtime()
        .flatMap(name -> Tools.find(name, launch.variable("PATH"), launch.cwd()))
        .filter(
            runtime -> {
              String language = runtime.getFileName().toString().replaceFirst("[^a-z].*", "");
              return !language.isEmpty() && line.matches(".*[/ ]" + language + "[^/]*");
            });
  }

  private static String firstLine(Path file) {
    try (InputStream content = Files.newInputStream(file)) {
      return new String(content.readNBytes(LONGEST_FIRST_LINE), UTF_8).split("\n", -1)[0];
    } catch (IOException unreadable) {
      return "";
    }
  }
}
