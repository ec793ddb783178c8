package org.urdb.personalities.matlab;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.urdb.agent.CapturedTerminal;
import org.urdb.agent.Keeper;
import org.urdb.agent.SessionFolder;
import org.urdb.agent.Start;
import org.urdb.core.DebugException;
import org.urdb.core.ProcessLost;
import org.urdb.personalities.Json;

/**
 * MATLAB's command line. The program prints to the same terminal, so answers travel in a file, and
 * a marker that the program cannot know says when one is ready. Users' text is never typed.
 */
final class Prompt implements AutoCloseable {
  /** How both prompts end. */
  static final String SIGN = ">> ";

  private static final Duration POLL = Duration.ofMillis(50);

  /** For starting, and for our own statements. Past it, MATLAB is waiting for something else. */
  private static final Duration PATIENCE = Duration.ofMinutes(3);

  private static final int LONGEST_QUOTE = 1000;

  /** What a statement printed, and its error if it had one. */
  record Answer(String printed, Optional<String> error) {}

  /** MATLAB has ended. */
  static final class Ended extends DebugException {
    private static final long serialVersionUID = 1;

    final String printed;

    Ended(String printed) {
      super("MATLAB has ended." + quoted(printed));
      this.printed = printed;
    }
  }

  private final SessionFolder folder;
  private final BlockingQueue<String> arrivals = new LinkedBlockingQueue<>();
  private final CapturedTerminal terminal = new CapturedTerminal(arrivals::add, true);
  private final String marker = UUID.randomUUID().toString().substring(0, 13);
  private volatile Keeper keeper;
  private CompletableFuture<Integer> exit;
  private BooleanSupplier interrupted;

  Prompt(SessionFolder folder) {
    this.folder = folder;
  }

  void open(Start matlab, BooleanSupplier interrupted) {
    this.interrupted = interrupted;
    keeper = new Keeper(folder, terminal);
    keeper.open();
    exit = keeper.start(matlab).exit();
    BooleanSupplier late = lateFromNow();
    read(Prompt::isAtPrompt, () -> interrupted.getAsBoolean() || late.getAsBoolean());
    putHelpersOnPath();
  }

  void putHelpersOnPath() {
    run("addpath('" + folder.path() + "')");
  }

  CompletableFuture<Integer> exit() {
    return exit;
  }

  /**
   * For commands that work only on a line of their own. If the program prints a prompt, this
   * returns early, and the next {@link #run} gets the rest of what was printed.
   */
  String enter(String command) {
    return exchange(command, Prompt::isAtPrompt, () -> false);
  }

  /** Like {@link #enter}, for a command that runs the program: the front end goes on serving. */
  String enterAndAttend(String command) {
    return exchange(
        command,
        Prompt::isAtPrompt,
        () -> {
          // Ctrl-C would end the program, so a pause has to wait for the next stop.
          boolean unused = interrupted.getAsBoolean();
          return false;
        });
  }

  /** Waits for as long as the statement, or a program that is still running, takes. */
  Answer run(String statement) {
    return run(statement, () -> false);
  }

  private Answer run(String statement, BooleanSupplier givenUp) {
    // The plus is added in printing, so that an echo of this line does not pass for the marker.
    String mark = "builtin('fprintf', '%s+', '" + marker + "');";
    String line = "try, " + statement + "; " + mark + " catch, " + mark + " disp(lasterr); end";
    String end = marker + "+";
    String text =
        exchange(line, sofar -> isAtPrompt(sofar) && sofar.lastIndexOf(end) >= 0, givenUp);
    int at = text.lastIndexOf(end);
    String error = Chatter.beforePrompt(text.substring(at + end.length())).strip();
    return new Answer(
        text.substring(0, at), Optional.of(error).filter(message -> !message.isEmpty()));
  }

  /** For a statement of our own, which has no reason to take long. */
  Answer runBriefly(String statement) {
    return run(statement, lateFromNow());
  }

  JsonNode ask(ObjectNode request) {
    leave("request", Json.write(request));
    return replyTo(runBriefly("urdb_requests__()"));
  }

  /** For a request whose failure would not be the user's mistake. */
  JsonNode demand(ObjectNode request) {
    JsonNode reply = ask(request);
    if (reply.has("error")) {
      throw new DebugException("MATLAB says: " + reply.get("error").asText());
    }
    return reply.get("result");
  }

  /** What the statement wrote to its file. */
  JsonNode replyTo(Answer answer) {
    if (answer.error().isPresent()) {
      throw new DebugException("MATLAB says: " + answer.error().get());
    }
    return Json.parse(new String(fetch("reply"), UTF_8));
  }

  void leave(String name, String content) {
    folder.write(name, content);
  }

  /** A file that the helper has written. */
  byte[] fetch(String name) {
    Path file = folder.path().resolve(name);
    try {
      return Files.readAllBytes(file);
    } catch (IOException failure) {
      throw new DebugException("MATLAB did not write " + file + ".", failure);
    }
  }

  private String exchange(String line, Predicate<StringBuilder> complete, BooleanSupplier givenUp) {
    terminal.type(Optional.of(line));
    try {
      return Chatter.withoutEcho(read(complete, givenUp), line);
    } catch (Ended ended) {
      throw new Ended(Chatter.withoutEcho(ended.printed, line));
    }
  }

  private String read(Predicate<StringBuilder> complete, BooleanSupplier givenUp) {
    StringBuilder text = new StringBuilder();
    while (!complete.test(text)) {
      String more = poll();
      if (more != null) {
        text.append(more);
      } else if (exit.isCompletedExceptionally()) {
        throw new ProcessLost();
      } else if (exit.isDone()) {
        keeper.drainOutput();
        throw new Ended(text + String.join("", arrivals));
      } else if (givenUp.getAsBoolean()) {
        close();
        throw new DebugException("MATLAB did not come to its prompt." + quoted(text.toString()));
      }
    }
    return text.toString();
  }

  private String poll() {
    try {
      return arrivals.poll(POLL.toMillis(), MILLISECONDS);
    } catch (InterruptedException ending) {
      Thread.currentThread().interrupt();
      throw new ProcessLost();
    }
  }

  private static boolean isAtPrompt(StringBuilder text) {
    return text.indexOf(SIGN, text.length() - SIGN.length()) >= 0;
  }

  private static BooleanSupplier lateFromNow() {
    long began = System.nanoTime();
    return () -> System.nanoTime() - began > PATIENCE.toNanos();
  }

  private static String quoted(String printed) {
    return printed.isBlank()
        ? ""
        : " It printed: "
            + printed.substring(Math.max(0, printed.length() - LONGEST_QUOTE)).strip();
  }

  @Override
  public void close() {
    if (keeper != null) {
      keeper.close();
    }
  }
}
