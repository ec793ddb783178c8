package org.urdb.personalities;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.urdb.agent.View;
import org.urdb.core.DebugException;
import org.urdb.core.Execution;
import org.urdb.core.Unknowable;
import org.urdb.core.Watch;

/** A view whose every answer comes from a helper. All helpers know the same requests. */
public final class HelperView implements View {
  private final Function<Execution, Helper> helpers;
  private final Helper helper;

  public HelperView(Execution execution, Function<Execution, Helper> helpers) {
    this.helpers = helpers;
    helper = helpers.apply(execution);
  }

  @Override
  public List<ProgramThread> threads() {
    return Json.bindAll(read(Json.request("threads")), ProgramThread.class);
  }

  @Override
  public List<Frame> frames(long thread) {
    return Json.bindAll(read(Json.request("frames").put("thread", thread)), Frame.class);
  }

  @Override
  public List<Value> scopes(String frame) {
    return Json.bindAll(read(Json.request("scopes").put("frame", frame)), Value.class);
  }

  @Override
  public List<Value> namedChildren(String handle) {
    return children(Json.request("named"), handle);
  }

  @Override
  public List<Value> indexedChildren(String handle, int start, int count) {
    return children(Json.request("indexed").put("start", start).put("count", count), handle);
  }

  private List<Value> children(ObjectNode request, String handle) {
    boolean evaluates = handle.startsWith("[\"expression\"");
    JsonNode reply =
        helper.ask(
            request.put("handle", handle),
            evaluates ? Helper.Effect.RUNS_CODE : Helper.Effect.READS);
    List<Value> children = Json.bindAll(result(reply), Value.class);
    Outside.notedIn(reply)
        .ifPresent(
            why -> children.add(new Value("(warning)", "To show these, " + why, "", "", 0, "")));
    return children;
  }

  @Override
  public Value evaluate(String expression, String frame) {
    return value(
        helper.ask(
            Json.request("evaluate").put("expression", expression).put("frame", frame),
            Helper.Effect.RUNS_CODE));
  }

  @Override
  public boolean holds(String condition) {
    JsonNode reply =
        helper.ask(Json.request("holds").put("condition", condition), Helper.Effect.RUNS_CODE);
    return certain(reply, "The condition '" + condition + "' cannot be judged").asBoolean();
  }

  @Override
  public Optional<Outcome> consult(String input, String frame) {
    JsonNode reply =
        helper.ask(
            Json.request("consult").put("text", input).put("frame", frame),
            Helper.Effect.RUNS_CODE);
    return result(reply).isNull() ? Optional.empty() : Optional.of(outcome(reply));
  }

  @Override
  public Outcome execute(String input, String frame) {
    return outcome(
        helper.ask(
            Json.request("execute").put("text", input).put("frame", frame), Helper.Effect.EDITS));
  }

  @Override
  public Value assign(String parent, String name, String expression) {
    ObjectNode request =
        Json.request("assign")
            .put("parent", parent)
            .put("name", name)
            .put("expression", expression);
    return value(helper.ask(request, Helper.Effect.EDITS));
  }

  @Override
  public List<String> completions(String prefix, String frame) {
    return Json.bindAll(
        run(Json.request("completions").put("prefix", prefix).put("frame", frame)), String.class);
  }

  @Override
  public Optional<Failure> failure() {
    return Optional.ofNullable(Json.bind(read(Json.request("failure")), Failure.class));
  }

  @Override
  public Watch watch(String expression, String frame) {
    String refusal = expression + " cannot be watched";
    JsonNode reply =
        helper.ask(
            Json.request("bind").put("expression", expression).put("frame", frame),
            Helper.Effect.RUNS_CODE);
    return new BoundWatch(certain(reply, refusal), refusal, helpers);
  }

  /** The helper's own description of a watch, which any copy's helper can read. */
  private record BoundWatch(JsonNode binding, String refusal, Function<Execution, Helper> helpers)
      implements Watch {
    @Override
    public long call() {
      return binding.path("call").asLong();
    }

    @Override
    public Reading read(Execution execution) {
      try (Helper reader = helpers.apply(execution)) {
        JsonNode reply =
            reader.ask(Json.request("read").set("watch", binding), Helper.Effect.RUNS_CODE);
        return Json.bind(certain(reply, refusal), Reading.class);
      }
    }

    @Override
    public String conditionForChange(Reading from) {
      return "#" + Json.write(List.of(binding, from.digest()));
    }
  }

  private JsonNode read(ObjectNode request) {
    return result(helper.ask(request, Helper.Effect.READS));
  }

  private JsonNode run(ObjectNode request) {
    return result(helper.ask(request, Helper.Effect.RUNS_CODE));
  }

  private static Outcome outcome(JsonNode reply) {
    return new Outcome(reply.path("output").asText(), value(reply));
  }

  /** The warning is part of the text, since a hover or a watch shows nothing else. */
  private static Value value(JsonNode reply) {
    JsonNode value = result(reply);
    if (value instanceof ObjectNode fields && Outside.notedIn(reply).isPresent()) {
      fields.put("text", (value.path("text").asText() + warningIn(reply)).strip());
    }
    return Json.bind(value, Value.class);
  }

  private static String warningIn(JsonNode reply) {
    return Outside.notedIn(reply).map(why -> "  (warning: " + why + ")").orElse("");
  }

  private static JsonNode certain(JsonNode reply, String refusal) {
    Optional<String> doubt = Outside.notedIn(reply);
    if (doubt.isPresent()) {
      throw new Unknowable(refusal + ": " + doubt.get() + ".");
    }
    return result(reply);
  }

  private static JsonNode result(JsonNode reply) {
    if (reply.has("error")) {
      throw new DebugException(reply.get("error").asText() + warningIn(reply));
    }
    return reply.path("result");
  }

  @Override
  public void close() {
    helper.close();
  }
}
