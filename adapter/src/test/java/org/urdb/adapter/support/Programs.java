package org.urdb.adapter.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds and builds the programs that tests debug. */
public final class Programs {
  public static final Path ROOT =
      Path.of(System.getProperty("urdb.root", "..")).toAbsolutePath().normalize();

  /** A stand-in, unless -Durdb.matlab names the real thing. */
  public static final String MATLAB =
      System.getProperty("urdb.matlab", source("matlab/stand-in/bin/matlab").toString());

  public static final Path JAR = ROOT.resolve("adapter/target/urdb.jar");

  private static final Path BUILT = ROOT.resolve("adapter/target/test-programs");
  private static final Map<List<Object>, Path> EXECUTABLES = new ConcurrentHashMap<>();

  private Programs() {}

  /** A path under test-programs, or an absolute one. */
  public static Path source(String name) {
    return ROOT.resolve("test-programs").resolve(name).normalize();
  }

  /** The launch keys that a program needs. Those for MATLAB run on {@link #MATLAB}. */
  static List<Object> keysFor(String name) {
    return name.startsWith("matlab/")
        ? List.of("debugger", "matlab", "runtimeExecutable", MATLAB)
        : List.of();
  }

  /** A script as it is; C or C++ compiled with -g and the given flags. */
  public static Path runnable(Path source, String... flags) {
    if (!source.toString().matches(".*\\.(c|cpp)")) {
      return source;
    }
    return builtBy(source.toString().endsWith(".c") ? "gcc" : "g++", source, flags);
  }

  public static Path builtBy(String compiler, Path source, String... flags) {
    return EXECUTABLES.computeIfAbsent(
        List.of(compiler, source, List.of(flags)),
        key -> {
          Path executable =
              BUILT.resolve(source.getFileName() + "-" + Integer.toHexString(key.hashCode()));
          BUILT.toFile().mkdirs();
          List<String> command =
              new ArrayList<>(
                  List.of(compiler, "-g", "-o", executable.toString(), source.toString()));
          if (source.startsWith(source("")) && !source.startsWith(source("broken"))) {
            command.addAll(List.of("-Wall", "-Wextra", "-Werror"));
          }
          command.addAll(List.of(flags));
          run(command, "");
          return executable;
        });
  }

  /** The number of the one line that has this tag. */
  public static int line(Path source, String tag) {
    List<Integer> found = lines(source, tag);
    assertThat(found).as("lines tagged @%s in %s", tag, source).hasSize(1);
    return found.get(0);
  }

  public static List<Integer> lines(Path source, String tag) {
    List<String> lines = read(source).lines().toList();
    return IntStream.rangeClosed(1, lines.size())
        .filter(number -> lines.get(number - 1).matches(".*@" + tag + "\\b.*"))
        .boxed()
        .toList();
  }

  public static String read(Path file) {
    try {
      return new String(Files.readAllBytes(file), UTF_8);
    } catch (IOException unreadable) {
      throw new UncheckedIOException(unreadable);
    }
  }

  /** The command that starts the packaged adapter. */
  public static List<String> urdb(String... arguments) {
    return Stream.concat(
            Stream.of("env", "URDB_JAR=" + JAR, ROOT.resolve("scripts/launch").toString()),
            Stream.of(arguments))
        .toList();
  }

  /** Runs a shell script that must succeed in a folder, and returns all that it printed. */
  public static String shell(Path folder, String script, Object... arguments) {
    return run(
        Stream.concat(
                Stream.of("sh", "-euc", "cd \"$0\"\n" + script, folder.toString()),
                Stream.of(arguments).map(Object::toString))
            .toList(),
        "");
  }

  /** Runs a command that must succeed, and returns all that it printed. */
  public static String run(List<String> command, String input) {
    return run(command, input, 0);
  }

  public static String run(List<String> command, String input, int status) {
    try {
      Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
      try (OutputStream keys = process.getOutputStream()) {
        keys.write(input.getBytes(UTF_8));
      }
      String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
      assertThat(process.waitFor()).as("%s printed %s", command, printed).isEqualTo(status);
      return printed;
    } catch (IOException | InterruptedException failure) {
      throw new AssertionError(failure);
    }
  }
}
