package org.urdb.agent;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.pty4j.PtyProcess;
import com.pty4j.WinSize;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.Reader;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A terminal of our own, whose output goes to the user as text. */
public final class CapturedTerminal implements Terminal {
  private static final Duration LONGEST_DRAIN = Duration.ofSeconds(20);
  private static final int END_OF_INPUT = 4;

  private final Consumer<String> output;
  private final boolean takesInput;
  private final boolean fullScreen;

  /** Printed after the program's own output, to tell when all of that has arrived. */
  private final String marker = "\u0002" + UUID.randomUUID();

  private volatile CompletableFuture<Boolean> drained = CompletableFuture.completedFuture(true);
  private volatile boolean ended;
  private volatile PtyProcess keeper;

  public CapturedTerminal(Consumer<String> output, boolean takesInput) {
    this(output, takesInput, false);
  }

  private CapturedTerminal(Consumer<String> output, boolean takesInput, boolean fullScreen) {
    this.output = output;
    this.takesInput = takesInput;
    this.fullScreen = fullScreen;
  }

  /** With the usual modes of a terminal, and one character of output for each byte. */
  public static CapturedTerminal fullScreen(Consumer<String> output) {
    return new CapturedTerminal(output, true, true);
  }

  @Override
  public boolean takesInput() {
    return takesInput;
  }

  @Override
  public void start(List<String> command) {
    List<String> plain = Stream.concat(command.stream(), Stream.of("--plain")).toList();
    keeper = Ptys.start(fullScreen ? command : plain, System.getenv());
    Threads.start("program output", this::passOutputOn);
  }

  @Override
  public OptionalInt keepersStatus() {
    return keeper.isAlive() ? OptionalInt.empty() : OptionalInt.of(keeper.exitValue());
  }

  private void passOutputOn() {
    StringBuilder text = new StringBuilder();
    char[] block = new char[1 << 14];
    try (Reader reader =
        new InputStreamReader(keeper.getInputStream(), fullScreen ? ISO_8859_1 : UTF_8)) {
      for (int count; (count = reader.read(block)) >= 0; ) {
        text.append(block, 0, count);
        int at = text.indexOf(marker);
        if (at >= 0) {
          text.delete(at, at + marker.length());
        }
        int end = text.length() - (drained.isDone() ? 0 : startOfMarkerLength(text));
        if (end > 0) {
          output.accept(text.substring(0, end));
          text.delete(0, end);
        }
        if (at >= 0) {
          drained.complete(true);
        }
      }
    } catch (IOException hungUp) {
      // That is how a pseudo-terminal ends.
    }
    ended = true;
    drained.complete(true);
  }

  private int startOfMarkerLength(StringBuilder text) {
    int at = text.lastIndexOf(marker.substring(0, 1));
    return at >= 0 && marker.startsWith(text.substring(at)) ? text.length() - at : 0;
  }

  @Override
  public void drain(Consumer<String> print) {
    drained = new CompletableFuture<>();
    if (!ended) {
      print.accept(marker);
      Threads.await(drained, LONGEST_DRAIN);
    }
  }

  /** Gives the program a line of input, or with none, the end of its input. */
  public void type(Optional<String> line) {
    send(line.map(text -> (text + "\n").getBytes(UTF_8)).orElse(new byte[] {END_OF_INPUT}));
  }

  public void press(int key) {
    send(new byte[] {(byte) key});
  }

  public void resize(int columns, int rows) {
    keeper.setWinSize(new WinSize(columns, rows));
  }

  private void send(byte[] input) {
    try {
      OutputStream keys = keeper.getOutputStream();
      keys.write(input);
      keys.flush();
    } catch (IOException hungUp) {
      // The program has ended.
    }
  }

  /** The keeper ends by itself, once it has cleared up. */
  @Override
  public void close() {
    if (keeper != null) {
      Threads.await(keeper.onExit(), Duration.ofMillis(1500));
    }
  }
}
