package org.urdb.adapter.session;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.urdb.agent.Launch;
import org.urdb.agent.Tools;

/** A program that is started as it is, and followed to the user's code. */
final class Commands {
  /** The kernel reads no more of a #! line. */
  private static final int LONGEST_FIRST_LINE = 256;

  private Commands() {}

  static boolean isCompiled(Path program) {
    return firstLine(program).startsWith("\u007fELF");
  }

  static boolean isScript(Path program) {
    return firstLine(program).matches("(?s)#!\\s*\\S.*");
  }

  static boolean isShellScript(Path program) {
    return firstLine(program).matches("(?s)#!.*[/ ](ba|da|k|z)?sh\\b.*");
  }

  /** Its first word is an absolute path. */
  static List<String> words(Launch launch) {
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
