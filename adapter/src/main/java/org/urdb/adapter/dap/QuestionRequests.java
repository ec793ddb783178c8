package org.urdb.adapter.dap;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import org.eclipse.lsp4j.debug.Source;
import org.urdb.adapter.session.Answers;
import org.urdb.adapter.session.DebugSession;
import org.urdb.adapter.session.Frame;
import org.urdb.adapter.session.UserBreakpoint;
import org.urdb.core.DebugException;
import org.urdb.core.questions.Link;
import org.urdb.core.questions.Row;

/** The requests that ask about the past. docs/questions.md describes them. */
final class QuestionRequests {
  /** Each request takes some of these. */
  record Question(
      long threadId,
      Integer frameId,
      Source source,
      Integer line,
      String function,
      String expression,
      List<String> expressions,
      String condition,
      String follow,
      Integer depth,
      Long start,
      Long count) {}

  private static final int USUAL_LINES = 1000;

  private final Router router;
  private final Connection connection;
  private final DebugSession session;
  private final ClientStyle client;
  private final StackRequests stack;

  QuestionRequests(
      Router router,
      Connection connection,
      DebugSession session,
      ClientStyle client,
      StackRequests stack) {
    this.router = router;
    this.connection = connection;
    this.session = session;
    this.client = client;
    this.stack = stack;
  }

  void register() {
    router.on("hits", Question.class, this::hits);
    router.on("calls", Question.class, this::calls);
    router.on("history", Question.class, this::history);
    router.on("why", Question.class, this::why);
    router.on("hitCounts", Question.class, this::hitCounts);
    router.on("outputLines", Question.class, this::outputLines);
  }

  static boolean followsObject(String follow) {
    if (follow != null && !follow.equals("object") && !follow.equals("expression")) {
      throw new DebugException("follow: '" + follow + "' is not one of expression, object.");
    }
    return "object".equals(follow);
  }

  private Object hits(Question question) {
    UserBreakpoint.Wish place =
        UserBreakpoint.Wish.at(
                pathIn(question).toString(),
                client.lineFromClient(Router.required(question.line(), "line")))
            .withCondition(Objects.requireNonNullElse(question.condition(), ""));
    List<String> expressions = Objects.requireNonNullElse(question.expressions(), List.of());
    expressions.forEach(each -> Router.required(each, "expressions"));
    return list("hits", question, wanted -> session.answers().hits(place, expressions, wanted));
  }

  private Object calls(Question question) {
    UserBreakpoint.Wish function =
        UserBreakpoint.Wish.on(Router.required(question.function(), "function").strip())
            .withCondition(Objects.requireNonNullElse(question.condition(), ""));
    return list("calls", question, wanted -> session.answers().calls(function, wanted));
  }

  private Object history(Question question) {
    String expression = Router.required(question.expression(), "expression");
    boolean follows = followsObject(question.follow());
    return list(
        "changes",
        question,
        wanted -> session.answers().history(expression, frameOf(question), follows, wanted));
  }

  /** The rows also go out as they are found, in events. */
  private Object list(
      String name, Question question, Function<Answers.Wanted, Answers.Total> asking) {
    List<Object> all = new ArrayList<>();
    long start = atLeastZero(question.start(), "start", 0);
    int request = router.currentSeq();
    Map<String, Source> sources = new HashMap<>();
    Answers.Total total =
        asking.apply(
            new Answers.Wanted(
                start,
                atLeastZero(question.count(), "count", Answers.MOST_ROWS),
                entries -> {
                  List<Map<String, Object>> rows =
                      entries.stream().map(entry -> describe(entry, sources)).toList();
                  connection.event(
                      "rows",
                      Map.of("request_seq", request, "start", start + all.size(), "rows", rows));
                  all.addAll(rows);
                }));
    return Map.of(name, all, "total", total.rows(), "notes", total.notes());
  }

  private Map<String, Object> describe(Answers.Entry entry, Map<String, Source> sources) {
    Map<String, Object> fields = describe(entry.where(), sources);
    String note = entry.row().note();
    if (entry.row() instanceof Row.Hit hit) {
      fields.put("values", hit.values());
    } else if (entry.row() instanceof Row.Change change) {
      fields.putAll(Map.of("before", change.before(), "after", change.after()));
    } else if (entry.row() instanceof Row.Call call) {
      fields.putAll(Map.of("parameters", call.parameters(), "arguments", call.arguments()));
      switch (call.ending()) {
        case RETURNED -> fields.put("result", call.outcome());
        case FAILED -> fields.put("error", call.outcome());
        case UNKNOWN -> note = (call.outcome() + " " + note).strip();
      }
    }
    if (!note.isEmpty()) {
      fields.put("note", note);
    }
    return fields;
  }

  private Map<String, Object> describe(Answers.Where where, Map<String, Source> sources) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("name", where.name());
    fields.put("threadId", where.thread());
    fields.put("source", sources.computeIfAbsent(where.path(), client::source));
    fields.put("line", client.lineForClient(where.line()));
    return fields;
  }

  private Object why(Question question) {
    OptionalInt depth =
        question.depth() == null
            ? OptionalInt.empty()
            : OptionalInt.of((int) atLeastZero(question.depth(), "depth", 0));
    Answers.Chain chain =
        session
            .answers()
            .why(Router.required(question.expression(), "expression"), frameOf(question), depth);
    Map<String, Object> answer = describe(chain.value(), chain);
    answer.put("notes", chain.notes());
    return answer;
  }

  private Map<String, Object> describe(Link link, Answers.Chain chain) {
    Map<String, Object> value =
        new LinkedHashMap<>(Map.of("expression", link.expression(), "value", link.value()));
    if (link.cause().isEmpty()) {
      value.put("note", link.note());
      return value;
    }
    Link.Cause cause = link.cause().get();
    Map<String, Object> change = describe(chain.where().apply(cause.stop()), new HashMap<>());
    change.putAll(
        Map.of(
            "function",
            cause.function(),
            "statement",
            cause.statement(),
            "after",
            link.value(),
            "exact",
            cause.exact(),
            "notes",
            cause.notes()));
    if (!cause.before().isEmpty()) {
      change.put("before", cause.before());
    }
    change.put("inputs", cause.inputs().stream().map(input -> describe(input, chain)).toList());
    value.put("change", change);
    return value;
  }

  private Object hitCounts(Question question) {
    Optional<Map<Integer, Long>> counts = session.answers().hitCounts(pathIn(question));
    List<Map<String, Number>> lines =
        counts.orElse(Map.of()).entrySet().stream()
            .map(
                each ->
                    Map.<String, Number>of(
                        "line", client.lineForClient(each.getKey()), "count", each.getValue()))
            .toList();
    return Map.of("lines", lines, "counted", counts.isPresent());
  }

  private Object outputLines(Question question) {
    int most =
        (int) Math.min(Answers.MOST_ROWS, atLeastZero(question.count(), "count", USUAL_LINES));
    return Map.of(
        "lines",
        session.answers().output().lastLines(most).stream()
            .map(
                line ->
                    Map.of(
                        "name",
                        line.name(),
                        "text",
                        line.text(),
                        "threadId",
                        line.thread(),
                        "future",
                        line.inFuture()))
            .toList());
  }

  private Path pathIn(Question question) {
    return client.pathFromClient(Router.requiredPath(question.source()));
  }

  private Frame frameOf(Question question) {
    return stack.frameOrInnermost(question.frameId(), question.threadId());
  }

  private static long atLeastZero(Number given, String name, long usual) {
    if (given != null && given.longValue() < 0) {
      throw new DebugException(name + ": expected a number from 0 on, not " + given + ".");
    }
    return given == null ? usual : given.longValue();
  }
}
