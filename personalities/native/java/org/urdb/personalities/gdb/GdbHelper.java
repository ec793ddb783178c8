package org.urdb.personalities.gdb;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.urdb.agent.AgentExecution;
import org.urdb.agent.AgentProcess;
import org.urdb.agent.Command;
import org.urdb.agent.View;
import org.urdb.core.Execution;
import org.urdb.core.Halt;
import org.urdb.core.LiveThread;
import org.urdb.core.Watch;
import org.urdb.personalities.Helper;
import org.urdb.personalities.Json;

/** Puts requests about one execution to gdb. */
final class GdbHelper implements Helper {
  private static final Pattern THREAD_IN_HANDLE = Pattern.compile("\\[(\\d+), \\d+]");

  /** As in frames.c: a call's number has its function's above this many bits. */
  private static final int ADDRESS_BITS = 44;

  private final Gdb gdb;
  private final Modules modules;
  private final Execution execution;
  private final AgentProcess process;
  private Target reader;

  GdbHelper(Gdb gdb, Modules modules, Execution execution) {
    this.modules = modules;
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
    long thread = threadOf(request);
    if (name.equals("bind") || name.equals("follow")) {
      execution.calls(thread).forEach(request.putArray("calls")::add);
    }
    if (name.equals("failure")) {
      request.put("thrown", execution.halt().cause().isEvent() ? "" : execution.halt().detail());
    }
    if (name.equals("returned")) {
      int function = (int) (request.remove("call").asLong() >>> ADDRESS_BITS);
      request.put(
          "callee", modules.firstStopOf(function).map(Numbering.NumberedSite::address).orElse(0L));
    }
    if (request.has("watch") && thread != execution.halt().thread() && !isAlive(thread)) {
      if (name.equals("read")) {
        return Json.result(Watch.Reading.ABSENT);
      }
      thread = execution.halt().thread();
    }
    if (reader == null || reader.thread() != thread || effect == Effect.EDITS) {
      reader = new Target(process, thread, effect == Effect.EDITS);
    }
    try {
      ObjectNode reply = (ObjectNode) gdb.ask(request, reader);
      if (reply.has("error")) {
        reader.callFailure().ifPresent(why -> reply.put("error", why));
      }
      Recipes.translateIn(reply.path("result"));
      reader.takeOutside().noteIn(reply, ((AgentExecution) execution).isReal());
      boolean isEdit = name.equals("consult") && reader.wasTouched() && !reader.wouldWait();
      return isEdit ? Json.result(null) : reply;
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
        : request
            .path("thread")
            .asLong(request.at("/watch/thread").asLong(execution.halt().thread()));
  }

  private JsonNode threads() {
    return Json.result(threadIds().stream().map(id -> new View.ProgramThread(id, "")).toList());
  }

  private boolean isAlive(long thread) {
    return threadIds().contains(thread);
  }

  /** The ids of all threads. If they run freely, only the tracer knows them. */
  private List<Long> threadIds() {
    if (execution.halt().is(Halt.Flag.THREADED)) {
      return execution.threads().stream().map(LiveThread::id).toList();
    }
    List<Long> ids = process.ask(new Command("threads")).remainingNumbers();
    ids.add(Halt.MAIN_THREAD);
    return ids;
  }

  @Override
  public void close() {
    if (reader != null) {
      reader.close();
      reader = null;
    }
  }
}
