package org.urdb.adapter.conformance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.urdb.adapter.support.DapClient.map;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.urdb.adapter.conformance.Trace.Sight;
import org.urdb.adapter.conformance.Trace.Stop;
import org.urdb.adapter.support.Debuggee;
import org.urdb.adapter.support.Dialect;
import org.urdb.adapter.support.Programs;

/** Makes random moves, and checks each landing against what the contract says of the trace. */
final class RandomWalk {
  private static final int BETWEEN_STOPS = -1;

  private final Debuggee debuggee;
  private final Trace trace;
  private final Dialect dialect;
  private final Random random;
  private final List<String> diary = new ArrayList<>();
  private final Deque<Integer> origins = new ArrayDeque<>();
  private final Map<String, Integer> marks = new TreeMap<>(Map.of("start", 0));
  private Predicate<Stop> atBreakpoint = stop -> false;
  private int here;

  RandomWalk(Debuggee debuggee, Trace trace, Dialect dialect, long seed) {
    this.debuggee = debuggee;
    this.trace = trace;
    this.dialect = dialect;
    random = new Random(seed);
  }

  /** For a recording, which opens there. */
  RandomWalk fromTheEnd() {
    here = trace.end();
    return this;
  }

  void walk(int moves) {
    List<Runnable> anywhere =
        List.of(
            this::reverseStepIn,
            this::stepBack,
            this::stepBack,
            this::reverseContinue,
            this::undo,
            this::checkpoint,
            this::restore,
            this::changeBreakpoints,
            this::talkNonsense);
    List<Runnable> beforeEnd =
        List.of(
            this::stepIn,
            this::stepIn,
            this::stepIn,
            this::next,
            this::next,
            this::stepOut,
            this::resume,
            this::resume,
            this::reverseStepOut,
            this::reverseWatch);
    for (int i = 0; i < moves; i++) {
      int choice = random.nextInt(anywhere.size() + (here == trace.end() ? 0 : beforeEnd.size()));
      (choice < anywhere.size() ? anywhere.get(choice) : beforeEnd.get(choice - anywhere.size()))
          .run();
    }
  }

  void resume() {
    expect("continue", trace.firstAfter(here, atBreakpoint));
  }

  private void stepIn() {
    expect("stepIn", here + 1);
  }

  private void next() {
    expect("next", trace.firstAfter(here, atBreakpoint.or(madeIn(stop().calls()))));
  }

  /** It ends in the caller's line, unless a library made the call or an exception ended it. */
  private void stepOut() {
    Stop origin = stop();
    int atStop = trace.firstAfter(here, atBreakpoint.or(madeIn(origin.callers())));
    int afterReturn = trace.firstAfter(here, stop -> !stop.calls().contains(origin.call()));
    String reason = move("stepOut");
    if (atStop < afterReturn
        || reason.equals("exit")
        || (atStop < trace.end()
            && sight().equals(trace.stops().get(atStop).sight())
            && atStop > afterReturn)) {
      arrive(atStop, reason);
      return;
    }
    assertThat(debuggee.stack())
        .as("%s", diary)
        .hasSizeLessThan(origin.calls().size() + (reason.equals("breakpoint") ? 1 : 0));
    List<Integer> onStack =
        origin
            .calls()
            .subList(
                Math.max(1, origin.calls().size() - debuggee.stack().size()),
                origin.calls().size());
    here = BETWEEN_STOPS;
    if (random.nextBoolean() || reason.equals("breakpoint")) {
      expect("reverseStepIn", afterReturn - 1);
    } else {
      expect("stepBack", trace.lastBefore(afterReturn, madeIn(onStack)));
    }
  }

  private void reverseStepIn() {
    expect("reverseStepIn", here - 1);
  }

  private void stepBack() {
    expect(
        "stepBack",
        here == trace.end() ? here - 1 : trace.lastBefore(here, madeIn(stop().calls())));
  }

  private void reverseStepOut() {
    expect("reverseStepOut", trace.lastBefore(here, madeIn(stop().callers())));
  }

  private void reverseContinue() {
    expect("reverseContinue", trace.lastBefore(here, atBreakpoint));
  }

  private void reverseWatch() {
    boolean often = random.nextBoolean();
    Function<Stop, String> value = stop -> often ? stop.sight().state() : stop.sight().phase();
    String now = value.apply(stop());
    if (now.isEmpty()) {
      return;
    }
    // The phase only ever rises, so each mode must find its last change.
    String mode = often ? "exact" : List.of("auto", "bisect").get(random.nextInt(2));
    int change = trace.lastBefore(here, stop -> !value.apply(stop).equals(now));
    diary.add("reverseWatch " + (often ? "state " : "phase ") + mode);
    JsonNode answer =
        debuggee.reverseWatch(dialect.variable(often ? "state" : "phase"), "mode", mode);
    assertThat(answer.get("found").asBoolean()).as("%s", diary).isEqualTo(change >= 0);
    assertThat(answer.get("after").asText()).isEqualTo(now);
    if (mode.equals("bisect")) {
      assertThat(answer.get("evaluations").asDouble())
          .isLessThanOrEqualTo(2 * Math.log(here + 1) / Math.log(2) + 8);
    }
    if (change >= 0) {
      origins.push(here);
      arrive(change, "");
    }
  }

  private void undo() {
    int count = 1 + random.nextInt(3);
    if (count > origins.size() || List.copyOf(origins).get(count - 1) == BETWEEN_STOPS) {
      return;
    }
    diary.add("undo " + count);
    String reason = debuggee.move("undo", "count", count);
    arrive(IntStream.range(0, count).map(any -> origins.pop()).toArray()[count - 1], reason);
  }

  private void checkpoint() {
    marks.put(debuggee.client.ask("checkpoint").get("name").asText(), here);
  }

  private void restore() {
    String name = List.copyOf(marks.keySet()).get(random.nextInt(marks.size()));
    arrive(marks.get(name), move("restore", "name", name));
  }

  private void changeBreakpoints() {
    List<Map<String, Object>> breakpoints = new ArrayList<>();
    atBreakpoint = stop -> false;
    for (int line :
        random
            .ints(random.nextInt(3), 0, trace.end())
            .map(i -> trace.stops().get(i).sight().line())
            .filter(
                each ->
                    !dialect.isAtPrompt()
                        || !Programs.lines(debuggee.source, "several").contains(each))
            .distinct()
            .toArray()) {
      List<Stop> hits = trace.stops().stream().filter(stop -> stop.sight().line() == line).toList();
      // Until it is first set, the state is missing, or in MATLAB an empty matrix.
      boolean hasState = hits.stream().allMatch(hit -> hit.sight().state().matches("\\d+"));
      int kind = hasState ? random.nextInt(4) : 0;
      breakpoints.add(
          map(
              "line",
              line,
              "condition",
              kind == 2 ? dialect.stateIsEven() : "",
              "hitCondition",
              kind == 3 ? "% 2" : ""));
      Set<Stop> stopping = Collections.newSetFromMap(new IdentityHashMap<>());
      IntStream.range(0, hits.size())
          .filter(
              i ->
                  kind < 2
                      || (kind == 2 ? Long.parseLong(hits.get(i).sight().state()) : i + 1) % 2 == 0)
          .forEach(i -> stopping.add(hits.get(i)));
      atBreakpoint = atBreakpoint.or(stopping::contains);
    }
    diary.add(breakpoints.toString());
    debuggee.setBreakpoints(breakpoints);
  }

  /** None of this may move the user, or get anything but an answer or a clear refusal. */
  private void talkNonsense() {
    List<Object> oddities =
        List.of(
            -1,
            0,
            Integer.MAX_VALUE,
            1.5,
            true,
            "",
            "\0",
            "{",
            ":",
            ":undo -1",
            "é\n'\"\\$(",
            List.of(1),
            Map.of("path", 1));
    Object[] arguments =
        Stream.of(
                "threadId",
                "frameId",
                "variablesReference",
                "expression",
                "name",
                "text",
                "column",
                "start",
                "count",
                "levels")
            .filter(any -> random.nextBoolean())
            .flatMap(key -> Stream.of(key, oddities.get(random.nextInt(oddities.size()))))
            .toArray();
    List<String> requests =
        List.of(
            "stackTrace",
            "scopes",
            "variables",
            "evaluate",
            "completions",
            "dataBreakpointInfo",
            "exceptionInfo",
            "threads",
            "timeline",
            "pause",
            "cancel",
            "source");
    String request = requests.get(random.nextInt(requests.size()));
    diary.add(request + Arrays.toString(arguments));
    assertThat(debuggee.client.response(debuggee.client.send(request, arguments)).toString())
        .as("%s", diary)
        .doesNotContain("fault in URDB");
  }

  private void expect(String command, int target) {
    String reason = move(command);
    assertThat(reason.equals("entry"))
        .as("%s ends with %s; the console says: %s", diary, reason, debuggee.console())
        .isEqualTo(target < 0);
    arrive(Math.max(0, target), reason);
  }

  private String move(String command, Object... arguments) {
    diary.add(command + " from " + here);
    origins.push(here);
    return debuggee.move(command, arguments);
  }

  private void arrive(int target, String reason) {
    here = target;
    if (target == trace.end()) {
      assertThat(reason)
          .as("%s; the console says: %s", diary, debuggee.console())
          .isIn("exit", "goto");
      assertThat(debuggee.stack().get(0)).startsWith("<end of program>");
    } else {
      assertThat(sight())
          .as("stop %d after %s; the console says: %s", target, diary, debuggee.console())
          .isEqualTo(stop().sight());
    }
  }

  private Sight sight() {
    return Sight.of(debuggee, dialect);
  }

  private Stop stop() {
    return trace.stops().get(here);
  }

  private static Predicate<Stop> madeIn(List<Integer> calls) {
    return stop -> calls.contains(stop.call());
  }
}
