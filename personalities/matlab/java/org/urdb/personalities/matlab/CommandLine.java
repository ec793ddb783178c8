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
import org.urdb.agent.CapturedTerminal;
import org.urdb.agent.Keeper;
import org.urdb.agent.SessionFolder;
import org.urdb.agent.Start;
import org.urdb.core.DebugException;
import org.urdb.core.ProcessLost;
import org.urdb.personalities.Json;
import org.urdb.personalities.prompt.Prompt;

/**
 * MATLAB's command line. The program prints to the same terminal, so answers travel in a file, and
 * a marker that the program cannot know says when one is ready. Users' text is never typed.
 */
final class CommandLine implements Prompt.Line, AutoCloseable {
  /** How both prompts end. */
  static final String SIGN = ">> ";

  private static final Duration POLL = Duration.ofMillis(50);

  /** What a statement printed, and its error if it had one. */
  record Answer(String printed, Optional<String> error) {}

  private final SessionFolder folder;
  private final BlockingQueue<String> arrivals = new LinkedBlockingQueue<>();
  private final CapturedTerminal terminal = new CapturedTerminal(arrivals::add, true);
  private final String marker = UUID.randomUUID().toString().substring(0, 13);
  private final Prompt prompt = new Prompt("MATLAB", Prompt.signOf(SIGN), this);
  private volatile Keeper keeper;
  private CompletableFuture<Integer> exit;
  private BooleanSupplier interrupted;

  CommandLine(SessionFolder folder) {
    this.folder = folder;
  }

  void open(Start matlab, BooleanSupplier interrupted) {
    this.interrupted = interrupted;
    keeper = new Keeper(folder, terminal);
    keeper.open();
    exit = keeper.start(matlab).exit();
    BooleanSupplier late = Prompt.lateAfter(Prompt.PATIENCE);
    prompt.await(CommandLine::isAtPrompt, () -> interrupted.getAsBoolean() || late.getAsBoolean());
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
    return exchange(command, CommandLine::isAtPrompt, () -> false);
  }

  /** Like {@link #enter}, for a command that runs the program: the front end goes on serving. */
  String enterAndKeepServing(String command) {
    return exchange(
        command,
        CommandLine::isAtPrompt,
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
        exchange(
            line,
            (sofar, looksLikePrompt) -> looksLikePrompt && sofar.lastIndexOf(end) >= 0,
            givenUp);
    int at = text.lastIndexOf(end);
    String error = Chatter.beforePrompt(text.substring(at + end.length())).strip();
    return new Answer(
        text.substring(0, at), Optional.of(error).filter(message -> !message.isEmpty()));
  }

  /** For a statement of our own, which has no reason to take long. */
  Answer runBriefly(String statement) {
    return run(statement, Prompt.lateAfter(Prompt.PATIENCE));
  }

  JsonNode ask(ObjectNode request) {
    writeFile("request", Json.write(request));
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
    return Json.parse(new String(readFile("reply"), UTF_8));
  }

  void writeFile(String name, String content) {
    folder.write(name, content);
  }

  /** A file that the helper has written. */
  byte[] readFile(String name) {
    Path file = folder.path().resolve(name);
    try {
      return Files.readAllBytes(file);
    } catch (IOException failure) {
      throw new DebugException("MATLAB did not write " + file + ".", failure);
    }
  }

  private String exchange(String line, Prompt.Listener listener, BooleanSupplier givenUp) {
    return prompt.exchange(line, listener, () -> isOver(givenUp));
  }

  /** A MATLAB that has been given up on would answer the wrong command. */
  private boolean isOver(BooleanSupplier givenUp) {
    boolean isOver = givenUp.getAsBoolean();
    if (isOver) {
      close();
    }
    return isOver;
  }

  @Override
  public void type(String command) {
    terminal.type(Optional.of(command));
  }

  @Override
  public String listen(Runnable whileWaiting) {
    String more = poll();
    for (; more == null && !exit.isDone(); more = poll()) {
      whileWaiting.run();
    }
    if (more == null && exit.isCompletedExceptionally()) {
      throw new ProcessLost();
    }
    if (more == null) {
      keeper.drainOutput();
      return arrivals.poll();
    }
    return more;
  }

  private String poll() {
    try {
      return arrivals.poll(POLL.toMillis(), MILLISECONDS);
    } catch (InterruptedException ending) {
      Thread.currentThread().interrupt();
      throw new ProcessLost();
    }
  }

  private static boolean isAtPrompt(StringBuilder text, boolean looksLikePrompt) {
    return looksLikePrompt;
  }

  @Override
  public void close() {
    if (keeper != null) {
      keeper.close();
    }
  }
}
