package org.urdb.personalities.counting;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import org.urdb.agent.AgentExecution;
import org.urdb.agent.AgentProcess;
import org.urdb.agent.Command;
import org.urdb.agent.Reply;
import org.urdb.agent.recording.Mirror;
import org.urdb.core.DebugException;
import org.urdb.core.Execution;
import org.urdb.core.Halt;
import org.urdb.core.ProcessLost;
import org.urdb.core.WouldWait;
import org.urdb.personalities.Helper;
import org.urdb.personalities.Json;
import org.urdb.personalities.Outside;
import org.urdb.personalities.Overdue;

/** Asks a helper inside the interpreter. Even reading allocates, so all but edits go to a copy. */
final class InProcessHelper implements Helper {
  /** The requests whose answers have the paths of sources. */
  private static final Set<String> NAMING_SOURCES = Set.of("frames", "arguments");

  private final AgentProcess subject;
  private final long haltedThread;
  private final boolean atPresent;
  private final boolean hasStillThreads;
  private final Mirror mirror;
  private AgentProcess reader;

  InProcessHelper(Execution execution, Mirror mirror) {
    this.mirror = mirror;
    subject = AgentExecution.processOf(execution);
    haltedThread = execution.halt().thread();
    atPresent = ((AgentExecution) execution).isReal();
    hasStillThreads = execution.halt().is(Halt.Flag.THREADED);
  }

  @Override
  public JsonNode ask(ObjectNode request, Effect effect) {
    JsonNode reply = askInProcess(request, effect);
    if (!mirror.equals(Mirror.NONE) && NAMING_SOURCES.contains(request.get("request").asText())) {
      reply.findParents("path").forEach(place -> pointAtMirror((ObjectNode) place));
    }
    return reply;
  }

  /** A library's file is not in the recording, and the one on this machine may be another. */
  private void pointAtMirror(ObjectNode place) {
    Optional<Path> held =
        Optional.of(Path.of(place.get("path").asText()))
            .filter(Path::isAbsolute)
            .map(mirror::here)
            .filter(Files::isRegularFile);
    place.put("path", held.map(Path::toString).orElse(""));
  }

  private JsonNode askInProcess(ObjectNode request, Effect effect) {
    Command command =
        new Command("inspect").add(Json.write(request.put("haltedThread", haltedThread)));
    if (effect == Effect.EDITS) {
      close();
      refuseIfItWouldWait(command);
      return parse(subject.ask(command, new Overdue(subject, false)));
    }
    if (effect == Effect.RUNS_CODE) {
      try (AgentProcess copy = subject.fork()) {
        return askCopy(copy, command);
      }
    }
    reader = reader == null ? subject.fork() : reader;
    try {
      return askCopy(reader, command);
    } catch (DebugException failure) {
      close();
      throw failure;
    }
  }

  /**
   * An edit that waited for a halted thread would hang the program, so it is tried in a copy first.
   */
  private void refuseIfItWouldWait(Command edit) {
    if (!hasStillThreads) {
      return;
    }
    try (AgentProcess copy = subject.fork()) {
      copy.ask(edit, new Overdue(copy, true));
    } catch (WouldWait refusal) {
      throw refusal;
    } catch (DebugException otherFailure) {
      // A copy cannot do all that the program can.
    }
  }

  private JsonNode parse(Reply reply) {
    JsonNode answer = Json.parse(reply.text());
    Outside.from(reply).noteIn(answer, atPresent);
    return answer;
  }

  private JsonNode askCopy(AgentProcess copy, Command command) {
    try {
      return parse(copy.ask(command, new Overdue(copy, true)));
    } catch (ProcessLost lost) {
      throw new DebugException(
          "The evaluation crashed or ended its copy of the program. The program is unharmed.",
          lost);
    }
  }

  @Override
  public void close() {
    if (reader != null) {
      reader.close();
      reader = null;
    }
  }
}
