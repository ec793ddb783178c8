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
          debug(each.unpackSample(folder).orElseThrow());
        }
      }
    }
  }

  private static void debug(Path sample) throws IOException, InterruptedException {
    Pipe pipe = Pipe.open();
    Rehearsal editor = new Rehearsal(Channels.newOutputStream(pipe.sink()));
    Threads.start("rehearsal", () -> editor.play(sample));
    new DapServer(
            Channels.newInputStream(pipe.source()),
            OutputStream.nullOutputStream(),
            Optional.of(editor::hear))
        .serve();
  }

  private void hear(String message) {
    if (message.contains("\"event\":\"stopped\"") || message.contains("\"success\":false")) {
      outcomes.release();
    }
  }

  private void play(Path sample) {
    try (requests) {
      send("initialize", Map.of("adapterID", "urdb"));
      String folder = sample.getParent().toString();
      send("launch", Map.of("program", sample.toString(), "cwd", folder, "stopOnEntry", true));
      for (String move : List.of("configurationDone", "next", "continue", "stepBack")) {
        outcomes.drainPermits();
        send(move, Map.of("threadId", 1));
        if (!outcomes.tryAcquire(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
          return;
        }
        send("threads", Map.of());
        send("stackTrace", Map.of("threadId", 1));
        send("evaluate", Map.of("expression", "1", "context", "watch"));
      }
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
