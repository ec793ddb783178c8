package org.urdb.personalities;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.urdb.agent.Machine;
import org.urdb.agent.View;
import org.urdb.core.DebugException;
import org.urdb.core.Execution;
import org.urdb.core.Halt;
import org.urdb.core.LiveThread;
import org.urdb.core.Unknowable;
import org.urdb.core.Watch;
import org.urdb.core.questions.Examiner;

/** A view whose every answer comes from a helper. All helpers know the same requests. */
public final class HelperView implements View {
  /** Starts the handle of a frame with no variables. The rest names one to evaluate in. */
  private static final String IN_LIBRARY = "library:";

  private final Function<Execution, Helper> helpers;
  private final Helper helper;
  private final Execution execution;
  private final Function<HelperView, Optional<Machine>> machine;
  private Map<Long, String> helpersThreads;

  public HelperView(Execution execution, Function<Execution, Helper> helpers) {
    this(execution, helpers, any -> Optional.empty());
  }

  public HelperView(
      Execution execution,
      Function<Execution, Helper> helpers,
      Function<HelperView, Optional<Machine>> machine) {
    this.machine = machine;
    this.helpers = helpers;
    this.execution = execution;
    helper = helpers.apply(execution);
  }

  @Override
  public List<ProgramThread> threads() {
    List<LiveThread> alive = execution.threads();
    Map<Long, String> names = new TreeMap<>(alive.isEmpty() ? helpersThreads() : Map.of());
    for (LiveThread thread : alive) {
      String name = helpersThreads().getOrDefault(thread.id(), "");
      names.put(thread.id(), name.isEmpty() ? thread.name() : name);
    }
    names.replaceAll(
        (id, name) -> !name.isEmpty() ? name : id == Halt.MAIN_THREAD ? "main" : "thread " + id);
    return names.entrySet().stream()
        .map(each -> new ProgramThread(each.getKey(), each.getValue()))
        .toList();
  }

  /** An interpreter knows nothing of the threads that its libraries start. */
  private Map<Long, String> helpersThreads() {
    if (helpersThreads == null) {
      helpersThreads =
          Json.bindAll(read(Json.request("threads")), ProgramThread.class).stream()
              .collect(Collectors.toMap(ProgramThread::id, ProgramThread::name));
    }
    return helpersThreads;
  }

  @Override
  public List<Frame> frames(long thread) {
    if (thread != Halt.MAIN_THREAD && !helpersThreads().containsKey(thread)) {
      String handle = IN_LIBRARY + frames(Halt.MAIN_THREAD).get(0).handle();
      return List.of(new Frame(handle, "<library code>", "", 0, false));
    }
    return Json.bindAll(read(Json.request("frames").put("thread", thread)), Frame.class);
  }

  @Override
  public List<Value> scopes(String frame) {
    return frame.startsWith(IN_LIBRARY)
        ? List.of()
        : Json.bindAll(read(Json.request("scopes").put("frame", frame)), Value.class);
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
            request("evaluate", frame).put("expression", expression), Helper.Effect.RUNS_CODE));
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
        helper.ask(request("consult", frame).put("text", input), Helper.Effect.RUNS_CODE);
    return result(reply).isNull() ? Optional.empty() : Optional.of(outcome(reply));
  }

  @Override
  public Outcome execute(String input, String frame) {
    return outcome(helper.ask(request("execute", frame).put("text", input), Helper.Effect.EDITS));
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
    return Json.bindAll(run(request("completions", frame).put("prefix", prefix)), String.class);
  }

  @Override
  public Optional<Failure> failure() {
    return Optional.ofNullable(Json.bind(read(Json.request("failure")), Failure.class));
  }

  @Override
  public Watch watch(String expression, String frame) {
    String refusal = expression + " cannot be watched";
    JsonNode reply =
        helper.ask(request("bind", frame).put("expression", expression), Helper.Effect.RUNS_CODE);
    return new BoundWatch(certain(reply, refusal), refusal, helpers);
  }

  /** Octave has no objects that two names share, and an older save's helper cannot follow one. */
  @Override
  public Watch follow(String expression, String frame, boolean keepsAddresses) {
    String refusal = expression + " cannot be followed";
    JsonNode reply =
        helper.ask(request("follow", frame).put("expression", expression), Helper.Effect.RUNS_CODE);
    if (reply.has("error")) {
      BoundWatch plain = (BoundWatch) watch(expression, frame);
      if (reply.get("error").asText().matches("(?s).*(can|cannot) be followed.*")) {
        result(reply);
      }
      return expression.strip().matches("[$@%]?\\w+")
          ? plain
          : plain.withCaveat("this debugger does not follow objects");
    }
    BoundWatch followed = new BoundWatch(certain(reply, refusal), refusal, helpers);
    if (!followed.identity().isEmpty() && !keepsAddresses) {
      return ((BoundWatch) watch(expression, frame))
          .withCaveat("this engine runs the past again, where the object may have another address");
    }
    return followed.identity().isEmpty() || !followed.read(execution).equals(Watch.Reading.ABSENT)
        ? followed
        : ((BoundWatch) watch(expression, frame))
            .withCaveat("what holds it is made anew each time that it is read");
  }

  @Override
  public Examiner examiner() {
    return new HelperExaminer(this, helper, execution, helpers);
  }

  @Override
  public Optional<Value> returned(long call) {
    String frame = frames(execution.halt().thread()).get(0).handle();
    JsonNode reply =
        helper.ask(request("returned", frame).put("call", call), Helper.Effect.RUNS_CODE);
    return result(reply).isNull() ? Optional.empty() : Optional.of(value(reply));
  }

  @Override
  public Optional<Machine> machine() {
    return machine.apply(this);
  }

  /** For a request that only one helper knows. It is refused if the answer is in doubt. */
  public JsonNode readForCertain(ObjectNode request, String refusal) {
    return certain(helper.ask(request, Helper.Effect.READS), refusal);
  }

  private static ObjectNode request(String name, String frame) {
    return Json.request(name)
        .put("frame", frame.startsWith(IN_LIBRARY) ? frame.substring(IN_LIBRARY.length()) : frame);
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

  static JsonNode certain(JsonNode reply, String refusal) {
    Optional<String> doubt = Outside.notedIn(reply);
    if (doubt.isPresent()) {
      throw new Unknowable(refusal + ": " + doubt.get() + ".");
    }
    return result(reply);
  }

  /** Throws a {@link DebugException} if the reply is an error. */
  public static JsonNode result(JsonNode reply) {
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
