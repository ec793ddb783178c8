package org.urdb.personalities.prompt;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.urdb.agent.Sha256;
import org.urdb.agent.View;
import org.urdb.core.DebugException;
import org.urdb.core.Halt;
import org.urdb.core.Watch;
import org.urdb.core.commands.CommandExecution;
import org.urdb.core.commands.Stop;
import org.urdb.personalities.Helper;
import org.urdb.personalities.Json;
import org.urdb.personalities.Outside;

/**
 * Answers the requests that all helpers know, by a description's commands. A frame's handle is its
 * depth, and a value's has the expression that leads to it.
 */
final class PromptHelper implements Helper {
  /** A value with more parts is fetched by the page. */
  private static final int MOST_NAMED = 100;

  private static final Pattern STRING =
      Pattern.compile("'(?:[^'\\\\]|\\\\.)*+'|\"(?:[^\"\\\\]|\\\\.)*+\"");
  private static final Pattern ASSIGNS_OR_CALLS =
      Pattern.compile(
          "(?<![=!<>~])=(?![=~>])|<<|>>=|\\+\\+|--|[\\w\\])!?]\\(|^\\s*\\w+\\s+[\\w$@%'\"]");

  /** A variable's name, with its sigil if it has one, and not a field's. */
  private static final Pattern NAME = Pattern.compile("(?<![\\w.])[$@%]*[\\p{L}_][\\p{L}\\w]*");

  /**
   * Variables that a frame can see.
   *
   * @param owner the depth of the call that they live in, or zero if they outlast all
   * @param isOlder whether they were there before that call, where the debugger cannot see them
   */
  private record Scope(String name, int owner, boolean isOlder, List<Fact> values) {}

  private final PromptStepper.Setting setting;
  private final CommandExecution execution;
  private final Looks looks;
  private final boolean notesOutside;

  /** Unless it {@code notesOutside}, the debugger itself turns to the world at each command. */
  PromptHelper(PromptStepper.Setting setting, CommandExecution execution, boolean notesOutside) {
    this.setting = setting;
    this.execution = execution;
    this.notesOutside = notesOutside;
    looks = new Looks(setting, execution);
  }

  @Override
  public JsonNode ask(ObjectNode request, Effect effect) {
    ObjectNode reply;
    try {
      reply = Json.result(answer(request, effect));
    } catch (Looks.Failure failure) {
      reply = JsonNodeFactory.instance.objectNode().put("error", failure.getMessage());
    }
    Outside outside = looks.takeOutside();
    if (notesOutside) {
      outside.noteIn(reply, execution.isAtPresent());
    }
    return reply;
  }

  private Object answer(ObjectNode request, Effect effect) {
    int frame = request.path("frame").asInt();
    String expression = request.path("expression").asText(request.path("text").asText());
    return switch (request.get("request").asText()) {
      case "threads" -> List.of(new View.ProgramThread(Halt.MAIN_THREAD, "main"));
      case "frames" -> frames();
      case "failure" -> failure();
      case "scopes" -> scopes(frame).stream().map(each -> valueOf(each, frame)).toList();
      case "named" -> named(Json.parse(request.get("handle").asText()), effect);
      case "indexed" -> indexed(Json.parse(request.get("handle").asText()), request);
      case "evaluate", "execute" -> evaluate(expression, frame, effect);
      case "consult" -> mayChange(expression) ? null : evaluate(expression, frame, effect);
      case "assign" -> assign(Json.parse(request.get("parent").asText()), request);
      case "holds" -> holds(request.get("condition").asText());
      case "completions" -> completions(request.get("prefix").asText(), frame);
      case "bind" -> bind(expression, frame);
      case "read" -> read(request.get("watch"));
      default -> throw new Looks.Failure(setting.description.name() + " cannot tell that.");
    };
  }

  private List<Fact> stack() {
    return looks.ask(Key.STACK, Map.of(), Effect.READS).stream()
        .filter(each -> each.is("frame"))
        .toList();
  }

  private List<View.Frame> frames() {
    execution.keep();
    List<Fact> stack = execution.stop().kind() == Stop.Kind.END ? List.of() : stack();
    if (stack.isEmpty()) {
      return List.of(new View.Frame("0", "<end of program>", "", 0, true));
    }
    return stack.stream()
        .map(
            each ->
                new View.Frame(
                    each.text(0),
                    each.text(3),
                    setting.realPathOf(each.text(2)),
                    each.number(1),
                    true))
        .toList();
  }

  private View.Failure failure() {
    return execution.stop().kind() != Stop.Kind.ERROR
        ? null
        : Fact.first(looks.ask(Key.WHERE, Map.of(), Effect.READS), "error")
            .map(error -> new View.Failure(error.text(4), error.text(5), ""))
            .orElse(null);
  }

  private List<Scope> scopes(int frame) {
    List<Scope> scopes = new ArrayList<>();
    for (Fact fact : looks.ask(Key.VARIABLES, Map.of("depth", frame), Effect.READS)) {
      if (fact.is("scope")) {
        scopes.add(
            new Scope(
                fact.text(0), fact.number(1), fact.fields().contains("older"), new ArrayList<>()));
      } else if (fact.is("value")) {
        if (scopes.isEmpty()) {
          scopes.add(new Scope("Locals", frame, false, new ArrayList<>()));
        }
        scopes.get(scopes.size() - 1).values().add(fact);
      }
    }
    return scopes;
  }

  private static View.Value valueOf(Scope scope, int frame) {
    return new View.Value(
        scope.name(), "", "", Json.write(List.of("scope", frame, scope.name())), 0, "");
  }

  private View.Value valueOf(Fact value, int frame) {
    String expression = value.text(1);
    int size = setting.description.has(Key.CHILDREN) && !expression.isEmpty() ? value.number(4) : 0;
    return new View.Value(
        value.text(0),
        value.text(2),
        value.text(3),
        size == 0 ? "" : Json.write(List.of("expression", frame, expression, size)),
        size > MOST_NAMED ? size : 0,
        expression);
  }

  private List<View.Value> named(JsonNode handle, Effect effect) {
    int frame = handle.get(1).asInt();
    if (handle.get(0).asText().equals("scope")) {
      return scopes(frame).stream()
          .filter(each -> each.name().equals(handle.get(2).asText()))
          .flatMap(each -> each.values().stream())
          .map(each -> valueOf(each, frame))
          .toList();
    }
    return handle.get(3).asInt() > MOST_NAMED ? List.of() : children(handle, 0, MOST_NAMED, effect);
  }

  private List<View.Value> indexed(JsonNode handle, JsonNode request) {
    int size = handle.path(3).asInt();
    int start = request.get("start").asInt();
    int count = Math.min(request.get("count").asInt(), size - start);
    return size <= MOST_NAMED || count <= 0
        ? List.of()
        : children(handle, start, count, Effect.RUNS_CODE);
  }

  private List<View.Value> children(JsonNode handle, int start, int count, Effect effect) {
    int frame = handle.get(1).asInt();
    Map<String, ?> fillings =
        Map.of(
            "depth", frame, "expression", handle.get(2).asText(), "start", start, "count", count);
    return looks.ask(Key.CHILDREN, fillings, effect).stream()
        .filter(each -> each.is("value"))
        .map(each -> valueOf(each, frame))
        .toList();
  }

  private View.Value evaluate(String expression, int frame, Effect effect) {
    return Fact.first(looks.ask(Key.EVALUATE, at(frame, expression), effect), "value")
        .map(value -> valueOf(value, frame))
        .orElse(new View.Value(expression, "", "", "", 0, ""));
  }

  private static Map<String, ?> at(int frame, String expression) {
    if (expression.isBlank()) {
      throw new Looks.Failure("There is no expression.");
    }
    return Map.of("depth", frame, "expression", expression);
  }

  /** It errs towards an edit. What it misses runs in a copy, and so changes nothing. */
  private static boolean mayChange(String input) {
    return ASSIGNS_OR_CALLS.matcher(STRING.matcher(input).replaceAll("''")).find();
  }

  private View.Value assign(JsonNode parent, JsonNode request) {
    String name = request.get("name").asText();
    int frame = parent.get(1).asInt();
    int size = parent.path(3).asInt();
    String target =
        (size > MOST_NAMED
                ? children(parent, 0, size, Effect.RUNS_CODE)
                : named(parent, Effect.READS))
            .stream()
                .filter(each -> each.name().equals(name) && !each.expression().isEmpty())
                .map(View.Value::expression)
                .findFirst()
                .orElseThrow(() -> new DebugException(name + " cannot be set."));
    evaluate(target + " = " + request.get("expression").asText(), frame, Effect.EDITS);
    return evaluate(target, frame, Effect.RUNS_CODE).named(name);
  }

  private boolean holds(String condition) {
    List<Fact> facts =
        looks.ask(Key.HOLDS, at(execution.stop().depth(), condition), Effect.RUNS_CODE);
    return demand(facts, "truth").number(0) != 0;
  }

  private Fact demand(List<Fact> facts, String kind) {
    return Fact.first(facts, kind)
        .orElseThrow(
            () ->
                new DebugException(
                    "The helper of %s printed no %s.".formatted(setting.description.name(), kind)));
  }

  private List<String> completions(String prefix, int frame) {
    return scopes(frame).stream()
        .flatMap(each -> each.values().stream())
        .map(each -> each.text(0))
        .filter(name -> name.startsWith(prefix))
        .distinct()
        .toList();
  }

  /** A watch belongs to the innermost call that owns one of its variables. */
  private Map<String, ?> bind(String expression, int frame) {
    String file = fileOf(frame);
    Watch.Reading now = contents(expression, frame, file);
    List<Scope> scopes = scopes(frame);
    List<Scope> used =
        NAME.matcher(STRING.matcher(expression).replaceAll("''"))
            .results()
            .flatMap(name -> scopeOf(name.group(), scopes).stream())
            .toList();
    int call = used.stream().mapToInt(Scope::owner).max().orElse(0);
    if (used.stream().anyMatch(each -> each.isOlder() && each.owner() == call)) {
      setting.host.notice(
          "%s is older than this call, but %s sees it only from here. Before the call it counts as not defined."
              .formatted(expression, setting.description.name()));
    }
    Map<String, ?> watch = Map.of("expression", expression, "call", call, "file", file);
    // It may use more of its frame than variables, such as the methods of its object.
    boolean isSame = read(Json.result(watch).get("result")).equals(now);
    return isSame ? watch : Map.of("expression", expression, "call", frame, "file", file);
  }

  /** In Perl, an item has another sigil than its array. */
  private static Optional<Scope> scopeOf(String name, List<Scope> scopes) {
    String bare = name.replaceFirst("^[$@%]+", "");
    return scopes.stream()
        .filter(
            scope ->
                scope.values().stream()
                    .anyMatch(each -> each.text(0).replaceFirst("^[$@%]+", "").equals(bare)))
        .findFirst();
  }

  private String fileOf(int frame) {
    return stack().stream()
        .filter(each -> each.number(0) == frame)
        .map(each -> each.text(2))
        .findFirst()
        .orElse("");
  }

  private Watch.Reading read(JsonNode watch) {
    int frame = watch.has("roams") ? execution.stop().depth() : watch.get("call").asInt();
    if (frame > execution.stop().depth()) {
      return Watch.Reading.ABSENT;
    }
    try {
      return contents(watch.get("expression").asText(), frame, watch.path("file").asText());
    } catch (Looks.Failure undefined) {
      return Watch.Reading.ABSENT;
    }
  }

  private Watch.Reading contents(String expression, int frame, String file) {
    Map<String, Object> fillings = new HashMap<>(at(frame, expression));
    fillings.put("file", file);
    Fact contents = demand(looks.ask(Key.CONTENTS, fillings, Effect.RUNS_CODE), "contents");
    return new Watch.Reading(contents.text(0), Sha256.of(contents.text(1).getBytes(UTF_8)));
  }

  @Override
  public void close() {
    looks.close();
  }
}
