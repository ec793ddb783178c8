package org.urdb.personalities.gdb;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.urdb.agent.Launch;
import org.urdb.agent.Ptys;
import org.urdb.agent.SessionFolder;
import org.urdb.agent.Threads;
import org.urdb.core.DebugException;
import org.urdb.core.ProcessLost;
import org.urdb.personalities.Json;

/** The user's gdb on a pseudo-terminal, running gdb_requests.py. It is started again if it dies. */
final class Gdb implements AutoCloseable {
  private static final List<String> HELPERS =
      List.of(
          "gdb_follow.py",
          "gdb_frames.py",
          "gdb_machine.py",
          "gdb_maps.py",
          "gdb_questions.py",
          "gdb_returns.py",
          "gdb_setup.py",
          "gdb_values.py",
          "gdb_watch.py");

  /** The folder, in the working folder, where gdb looks for debug information that is apart. */
  static final String DEBUG_FILES = "debug";

  /** Starts each answer, which tells it from whatever else gdb prints. */
  static final String ANSWER = "\u0002urdb\u0002";

  /** Reading a large program's symbols can take this long. */
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private static final String ENDED = "";

  private final List<String> command;
  private final Map<String, String> environment = new HashMap<>(System.getenv());
  private final RemoteStub stub;
  private volatile Process process;
  private volatile boolean closed;
  private BlockingQueue<String> answers;
  private boolean ready;
  private Target shown;

  Gdb(Path gdb, Launch launch, Planner planner, SessionFolder folder) {
    HELPERS.forEach(name -> folder.unpack(Gdb.class, name));
    Path helper = folder.unpack(Gdb.class, "gdb_requests.py");
    stub = new RemoteStub(folder.path().resolve("gdb"));
    command =
        List.of(gdb.toString(), "-nx", "-batch", "--cd=" + launch.cwd(), "-x", helper.toString());
    environment.put(
        "URDB_GDB",
        Json.write(
            Map.of(
                "program",
                launch.program().orElseThrow().toString(),
                "folder",
                folder.path().toString(),
                "debugFiles",
                folder.path().resolve(DEBUG_FILES).toString(),
                "sourceRules",
                planner.sources().rules(),
                "root",
                planner.mirror.root().toString(),
                "justMyCode",
                launch.justMyCode())));
    environment.put("DEBUGINFOD_URLS", "");
  }

  /** Otherwise it starts when it is first asked. */
  synchronized void start() {
    Process started = Ptys.start(command, environment);
    BlockingQueue<String> queue = new LinkedBlockingQueue<>();
    Threads.start(
        "gdb output",
        () -> {
          readAnswers(started.getInputStream(), queue::add);
          queue.add(ENDED);
        });
    process = started;
    answers = queue;
    ready = false;
    shown = null;
  }

  /** Passes on each answer in what gdb prints, until it ends. */
  static void readAnswers(InputStream printed, Consumer<String> answers) {
    try (BufferedReader lines = new BufferedReader(new InputStreamReader(printed, UTF_8))) {
      lines
          .lines()
          .filter(line -> line.contains(ANSWER))
          .map(line -> line.substring(line.lastIndexOf(ANSWER) + ANSWER.length()))
          .forEach(answers);
    } catch (IOException | UncheckedIOException hungUp) {
      // That is how a pseudo-terminal ends.
    }
  }

  /** Asks about the program's files alone. */
  synchronized JsonNode ask(ObjectNode request) {
    if (closed) {
      throw new ProcessLost();
    }
    if (!isAlive()) {
      start();
    }
    if (!ready) {
      answer("gdb did not start. It must be version 10 or later, built with Python.");
      ready = true;
    }
    try {
      process.getOutputStream().write((Json.write(request) + "\n").getBytes(US_ASCII));
      process.getOutputStream().flush();
    } catch (IOException gone) {
      // The missing answer says so.
    }
    return Json.parse(answer("gdb ended, or took too long. It will be started again."));
  }

  /** Asks about a halted process. */
  synchronized JsonNode ask(ObjectNode request, Target target) {
    stub.serve(target);
    try {
      if (!target.equals(shown) || !isAlive()) {
        request.put("newTarget", target.libraries());
      }
      return ask(request);
    } finally {
      shown = target;
      stub.serve(null);
    }
  }

  private boolean isAlive() {
    return process != null && process.isAlive();
  }

  private String answer(String failure) {
    try {
      String answer = answers.poll(PATIENCE.toSeconds(), TimeUnit.SECONDS);
      if (answer != null && !answer.equals(ENDED)) {
        return answer;
      }
      process.destroyForcibly().waitFor();
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
    throw new DebugException(failure);
  }

  @Override
  public void close() {
    closed = true;
    if (process != null) {
      process.destroyForcibly();
    }
    stub.close();
  }
}
