package org.urdb.personalities.matlab;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.urdb.agent.Sha256;
import org.urdb.agent.View;
import org.urdb.core.DebugException;
import org.urdb.core.Halt;
import org.urdb.core.Watch;
import org.urdb.personalities.Helper;
import org.urdb.personalities.Json;

/** Answers for one entry: about its stack from the tape, and about its values from MATLAB. */
record RecordHelper(CommandLine commandLine, Recorder recorder, long index) implements Helper {
  @Override
  public JsonNode ask(ObjectNode request, Effect effect) {
    request.put("entry", index);
    return switch (request.get("request").asText()) {
      case "threads" -> Json.result(List.of(new View.ProgramThread(Halt.MAIN_THREAD, "main")));
      case "frames" -> Json.result(frames());
      case "failure" -> Json.result(entry().failure().orElse(null));
      case "holds" ->
          commandLine.ask(request.put("frame", Integer.toString(entry().frames().size())));
      case "bind" -> bind(request);
      case "read" -> read(request);
      case "execute" ->
          Json.result(Map.of("name", request.get("text")))
              .put("output", edit(request.get("text").asText(), request));
      case "assign" -> assign(request);
      default -> commandLine.ask(request);
    };
  }

  private Entry entry() {
    return recorder.tape.get(index);
  }

  private List<View.Frame> frames() {
    return IntStream.iterate(entry().frames().size(), depth -> depth > 0, depth -> depth - 1)
        .mapToObj(
            depth -> {
              Entry.Frame frame = entry().atDepth(depth);
              return new View.Frame(
                  Integer.toString(depth), frame.name(), frame.path(), frame.line(), true);
            })
        .toList();
  }

  /** The program's own frame lasts from the first stop to the end, so it needs no call. */
  private JsonNode bind(ObjectNode request) {
    JsonNode reply = commandLine.ask(request);
    int depth = request.get("frame").asInt();
    while (depth > 1 && entry().atDepth(depth).isScript()) {
      depth--;
    }
    if (reply.get("result") instanceof ObjectNode watch) {
      boolean lasts = depth == 1 || watch.get("locals").isEmpty();
      watch.put("call", lasts ? 0 : entry().atDepth(depth).call());
    }
    return reply;
  }

  private JsonNode read(ObjectNode request) {
    long call = request.at("/watch/call").asLong();
    int depth = entry().frames().size();
    while (depth > 1 && entry().atDepth(depth).call() != call) {
      depth--;
    }
    if (call != 0 && depth == 1) {
      return Json.result(Watch.Reading.ABSENT);
    }
    JsonNode reading = commandLine.demand(request.put("frame", Integer.toString(depth)));
    return Json.result(
        new Watch.Reading(
            reading.get("text").asText(),
            reading.get("exists").asBoolean() ? Sha256.of(commandLine.readFile("contents")) : ""));
  }

  private JsonNode assign(ObjectNode request) {
    JsonNode target = commandLine.demand(request.deepCopy().put("request", "target"));
    edit(
        target.get("expression").asText() + " = " + request.get("expression").asText() + ";",
        target);
    return commandLine.ask(request.put("request", "assigned"));
  }

  /** Returns what the statements print. */
  private String edit(String statements, JsonNode place) {
    CommandLine.Answer answer =
        recorder.edit(statements, entry().atDepth(place.get("frame").asInt()));
    if (answer.error().isPresent()) {
      throw new DebugException(answer.error().get());
    }
    return answer.printed();
  }

  @Override
  public void close() {}
}
