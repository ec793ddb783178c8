package org.urdb.adapter.dap;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.urdb.adapter.session.Settings;
import org.urdb.agent.Personality;
import org.urdb.agent.SessionFolder;
import org.urdb.agent.Threads;

/**
 * Plays an editor's part in a short debug session, only so that Java loads the classes that one
 * needs. scripts/launch has them written to an archive, from which later starts are twice as quick.
 */
public final class Rehearsal {
  /** These two use nearly all classes, and start quickly. */
  private static final List<String> DEBUGGERS = List.of("pdb", "gdb");

  private static final Map<String, List<String>> MOVES =
      Map.of(
          "program", List.of("configurationDone", "next", "continue", "stepBack"),
          "recording", List.of("configurationDone"));
  private static final String RECORDING = "sample.urdb";
  private static final long PATIENCE_SECONDS = 10;

  private final Semaphore outcomes = new Semaphore(0);
  private final OutputStream requests;
  private int seq;

  private Rehearsal(OutputStream requests) {
    this.requests = requests;
  }

  /** A debugger that does not work here is passed over in silence. */
  public static void hold() throws IOException, InterruptedException {
    for (Personality each : Settings.personalities()) {
      try (SessionFolder folder = new SessionFolder()) {
        if (DEBUGGERS.contains(each.name())) {
          Path sample = each.unpackSample(folder).orElseThrow();
          debug("program", sample);
          debug("recording", sample.resolveSibling(RECORDING));
        }
      }
    }
  }

  private static void debug(String key, Path file) throws IOException, InterruptedException {
    Pipe pipe = Pipe.open();
    Rehearsal editor = new Rehearsal(Channels.newOutputStream(pipe.sink()));
    Threads.start("rehearsal", () -> editor.play(key, file));
    new DapServer(
            Channels.newInputStream(pipe.source()),
            OutputStream.nullOutputStream(),
            Optional.of(editor::hear))
        .serve();
  }

  private void hear(String message) {
    if (Stream.of("\"event\":\"stopped\"", "\"success\":false", "Saved in ")
        .anyMatch(message::contains)) {
      outcomes.release();
    }
  }

  private void play(String key, Path file) {
    try (requests) {
      send("initialize", Map.of("adapterID", "urdb"));
      String folder = file.getParent().toString();
      send("launch", Map.of(key, file.toString(), "cwd", folder, "stopOnEntry", true));
      for (String move : MOVES.get(key)) {
        outcomes.drainPermits();
        send(move, Map.of("threadId", 1));
        if (!outcomes.tryAcquire(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
          return;
        }
        send("threads", Map.of());
        send("stackTrace", Map.of("threadId", 1));
        send("evaluate", Map.of("expression", "1", "context", "watch"));
      }
      outcomes.drainPermits();
      send("saveSession", Map.of("path", RECORDING));
      var unused = outcomes.tryAcquire(PATIENCE_SECONDS, TimeUnit.SECONDS);
    } catch (IOException | InterruptedException cutShort) {
      // The archive then has fewer classes.
    }
  }

  private void send(String command, Map<String, Object> arguments) throws IOException {
    Map<String, Object> request =
        Map.of("seq", ++seq, "type", "request", "command", command, "arguments", arguments);
    byte[] body = new Gson().toJson(request).getBytes(UTF_8);
    requests.write(("Content-Length: " + body.length + "\r\n\r\n").getBytes(UTF_8));
    requests.write(body);
  }
}
