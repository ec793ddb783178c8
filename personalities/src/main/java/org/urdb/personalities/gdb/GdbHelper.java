package org.urdb.personalities.gdb;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.urdb.agent.AgentExecution;
import org.urdb.agent.AgentProcess;
import org.urdb.agent.Command;
import org.urdb.agent.View;
import org.urdb.core.Execution;
import org.urdb.core.Halt;
import org.urdb.personalities.Helper;
import org.urdb.personalities.Json;

/** Puts requests about one execution to gdb. */
final class GdbHelper implements Helper {
  private static final Pattern THREAD_IN_HANDLE = Pattern.compile("\\[(\\d+), \\d+]");

  private final Gdb gdb;
  private final Execution execution;
  private final AgentProcess process;
  private Target reader;

  GdbHelper(Gdb gdb, Execution execution) {
    this.gdb = gdb;
    this.execution = execution;
    process = AgentExecution.processOf(execution);
  }

  @Override
  public JsonNode ask(ObjectNode request, Effect effect) {
    String name = request.get("request").asText();
    if (name.equals("threads")) {
      return threads();
    }
    if (name.equals("bind")) {
      execution.calls().forEach(request.putArray("calls")::add);
    }
    long thread = threadOf(request);
    if (reader == null || reader.thread() != thread || effect == Effect.EDITS) {
      reader = new Target(process, thread, effect == Effect.EDITS);
    }
    try {
      ObjectNode reply = (ObjectNode) gdb.ask(request, reader);
      if (reply.has("error")) {
        reader.callFailure().ifPresent(why -> reply.put("error", why));
      }
      reader.outside().noteIn(reply, ((AgentExecution) execution).isReal());
      return name.equals("consult") && reader.wasTouched() ? Json.result(null) : reply;
    } finally {
      if (reader.wasTouched() || effect == Effect.EDITS) {
        close();
      }
    }
  }

  /** gdb sees one thread at a time: the one that the request's frame is in. */
  private long threadOf(ObjectNode request) {
    Matcher inHandle =
        THREAD_IN_HANDLE.matcher(
            request.path("frame").asText()
                + request.path("handle").asText()
                + request.path("parent").asText());
    return inHandle.find()
        ? Long.parseLong(inHandle.group(1))
        : request.path("thread").asLong(execution.halt().thread());
  }

  private JsonNode threads() {
    List<View.ProgramThread> threads =
        new ArrayList<>(List.of(new View.ProgramThread(Halt.MAIN_THREAD, "main")));
    process.ask(new Command("threads")).remainingNumbers().stream()
        .sorted()
        .forEach(id -> threads.add(new View.ProgramThread(id, "thread " + id)));
    return Json.result(threads);
  }

  @Override
  public void close() {
    if (reader != null) {
      reader.close();
      reader = null;
    }
  }
}
