package org.urdb.adapter.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.urdb.agent.Threads;

/** Makes recordings, and opens them. */
public final class Recordings {
  /** How a command has ended. A signal makes the status 128 plus its number. */
  public record Ended(int status, String output, String error) {}

  private Recordings() {}

  /** The command {@code urdb record -o FILE WORDS}. */
  public static List<String> command(Path file, Object... words) {
    return Programs.urdb(
        Stream.concat(Stream.of("record", "-o", file), Stream.of(words))
            .map(Object::toString)
            .toArray(String[]::new));
  }

  public static Ended record(Path file, Path cwd, Object... words) {
    return run(command(file, words), cwd);
  }

  public static Ended run(List<String> command, Path cwd) {
    try {
      return await(new ProcessBuilder(command).directory(cwd.toFile()).start());
    } catch (IOException failure) {
      throw new AssertionError(failure);
    }
  }

  /** Ends its input, and takes the rest of what it prints. */
  public static Ended await(Process process) {
    CompletableFuture<String> error =
        CompletableFuture.supplyAsync(
            () -> textOf(process.getErrorStream()), work -> Threads.start("error", work));
    try {
      process.getOutputStream().close();
      String output = textOf(process.getInputStream());
      return new Ended(process.waitFor(), output, error.join());
    } catch (IOException | InterruptedException failure) {
      throw new AssertionError(failure);
    }
  }

  private static String textOf(InputStream stream) {
    try {
      return new String(stream.readAllBytes(), UTF_8);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /** It is not started yet. The source is where tags are looked for. */
  public static Debuggee open(Path file, Path source, Object... keys) {
    Debuggee debuggee = Debuggee.of(source.toString());
    debuggee.client.ask(
        "launch",
        Stream.concat(Stream.of("recording", file.toString()), Stream.of(keys)).toArray());
    return debuggee;
  }

  /** The file that an editor would open for the innermost frame. */
  public static Path shownSource(Debuggee debuggee) {
    return Path.of(debuggee.frames().get(0).at("/source/path").asText());
  }

  /** Skips the test unless it may make mounts of its own. */
  public static void assumeMounts() {
    assumeTrue(
        run(List.of("unshare", "--mount", "true"), Programs.ROOT).status() == 0,
        "This user cannot make a mount namespace");
  }
}
