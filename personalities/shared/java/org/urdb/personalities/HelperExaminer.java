package org.urdb.personalities;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.urdb.agent.View;
import org.urdb.core.DebugException;
import org.urdb.core.Execution;
import org.urdb.core.Sampler;
import org.urdb.core.Watch;
import org.urdb.core.questions.Examiner;
import org.urdb.core.questions.Statement;
import org.urdb.personalities.counting.Sources;
import org.urdb.personalities.statements.Statements;
import org.urdb.personalities.statements.Syntax;

/** Examines a halt through a helper. One that lacks a request is asked the long way round. */
record HelperExaminer(
    HelperView view, Helper helper, Execution execution, Function<Execution, Helper> helpers)
    implements Examiner {
  private List<View.Frame> stack() {
    return view.frames(execution.halt().thread());
  }

  private JsonNode run(ObjectNode request) {
    return helper.ask(request, Helper.Effect.RUNS_CODE);
  }

  @Override
  public List<Frame> frames() {
    return stack().stream().map(each -> new Frame(each.name(), each.path(), each.line())).toList();
  }

  @Override
  public String valueOf(String expression, int level) {
    return view.evaluate(expression, stack().get(level).handle()).text();
  }

  @Override
  public Watch watch(String expression) {
    return view.watch(expression, stack().get(0).handle());
  }

  @Override
  public Watch follow(String expression, boolean keepsAddresses) {
    return view.follow(expression, stack().get(0).handle(), keepsAddresses);
  }

  @Override
  public Watch roaming(String expression) {
    ObjectNode binding =
        JsonNodeFactory.instance
            .objectNode()
            .put("expression", expression)
            .put("roams", true)
            .put("call", 0);
    return new BoundWatch(binding, expression + " cannot be compared", helpers);
  }

  @Override
  public Sampler sampler(List<String> expressions, String condition, boolean quick) {
    return new HelperSampler(
        helpers, new ExpressionSamples(expressions, condition, helpers), quick);
  }

  @Override
  public Arguments arguments() {
    JsonNode reply = run(Json.request("arguments"));
    return reply.has("error")
        ? localsAsArguments()
        : Json.bind(reply.get("result"), Arguments.class);
  }

  /** At its first stop, a function's only variables are its parameters. Its heading orders them. */
  private Arguments localsAsArguments() {
    View.Frame frame = stack().get(0);
    List<String> lines = Sources.linesOf(Path.of(frame.path()));
    String above = String.join(" ", lines.subList(0, Math.min(frame.line(), lines.size())));
    Matcher heading = Pattern.compile("(?s).*\\b(?:function|def)\\b[^(]*\\(([^)]*)").matcher(above);
    List<String> order = heading.lookingAt() ? List.of(heading.group(1).split("\\W+")) : List.of();
    List<View.Value> given =
        view.namedChildren(view.scopes(frame.handle()).get(0).handle()).stream()
            .sorted(Comparator.comparingInt(each -> order.indexOf(each.name())))
            .toList();
    return new Arguments(
        frame.name(),
        frame.path(),
        frame.line(),
        given.stream().map(View.Value::name).toList(),
        given.stream().map(View.Value::text).toList(),
        false);
  }

  /** No handle is wanted, so any frame will do. */
  @Override
  public Optional<String> result(long call) {
    return Optional.ofNullable(
        run(Json.request("returned").put("frame", "0").put("call", call))
            .at("/result/text")
            .textValue());
  }

  @Override
  public boolean hasOnlyYielded() {
    return HelperView.result(run(Json.request("suspended"))).asBoolean();
  }

  @Override
  public String error() {
    return view.failure()
        .map(
            error ->
                (error.name() + ": " + error.description()).replaceFirst(": (thrown here)?$", ""))
        .orElse("an error");
  }

  @Override
  public Statement statement(String target) {
    JsonNode reply = run(Json.request("statement"));
    View.Frame frame = stack().get(0);
    if (reply.has("error")) {
      return Statement.unread(frame.line(), "URDB cannot read this statement");
    }
    if (reply.at("/result/optimised").asBoolean() && !isNamedIn(target, frame)) {
      return Statement.unread(
          frame.line(), "the code may be optimised, so this change may belong to another line");
    }
    return reply.get("result").has("syntax")
        ? Statements.at(
            Syntax.valueOf(reply.at("/result/syntax").asText()),
            Sources.linesOf(Path.of(frame.path())),
            frame.line(),
            target,
            new ValuesAtStop(view, frame.handle()))
        : Json.bind(reply.get("result"), Statement.class);
  }

  /** Whether the line has the last name in the expression, leaving out indexes. */
  private static boolean isNamedIn(String expression, View.Frame frame) {
    List<String> words =
        List.of(new Frame(frame.name(), frame.path(), frame.line()).text().split("\\W+"));
    return expression.isEmpty()
        || words.contains(expression.replaceAll("\\[.*?]|\\W+$", "").replaceFirst("(?s).*\\W", ""));
  }

  @Override
  public void close() {
    view.close();
  }

  private record ValuesAtStop(View view, String frame) implements Statements.Values {
    @Override
    public boolean exists(String name) {
      try {
        return !view.evaluate(name, frame).type().endsWith(")");
      } catch (DebugException none) {
        return false;
      }
    }

    @Override
    public Optional<Boolean> holds(String condition) {
      try {
        return Optional.of(view.holds(condition));
      } catch (DebugException none) {
        return Optional.empty();
      }
    }
  }
}
