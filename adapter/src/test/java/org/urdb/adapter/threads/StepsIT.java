package org.urdb.adapter.threads;

import static org.assertj.core.api.Assertions.assertThat;
import static org.urdb.adapter.support.DapClient.map;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.urdb.adapter.support.Debuggee;
import org.urdb.adapter.support.Programs;

/** Steps in any thread, from any stop, against the list of all stops. */
class StepsIT {
  private record Stop(String name, int thread, int depth, int line) {}

  private final List<Stop> stops = new ArrayList<>();

  @ParameterizedTest
  @CsvSource({"steps.c, fair", "steps.c, chaos", "steps.py, fair", "steps.py, chaos"})
  void eachStepStaysInTheThreadThatItNames(String program, String schedule) {
    long seed = Long.getLong("urdb.seed", 1);
    try (Debuggee debuggee =
        Debuggee.launch("threads/" + program, "schedule", schedule, "scheduleSeed", seed)) {
      debuggee.start();
      listStops(debuggee);
      Random random = new Random(seed);
      for (int move = 0; move < Integer.getInteger("urdb.moves", 60); move++) {
        int from = random.nextInt(stops.size());
        debuggee.move("restore", "name", stops.get(from).name());
        List<JsonNode> alive = debuggee.client.ask("threads").findValues("id");
        int thread = alive.get(random.nextInt(alive.size())).asInt();
        String request =
            List.of("stepIn", "next", "reverseStepIn", "stepBack").get(random.nextInt(4));
        Optional<Stop> expected = landing(debuggee, from, thread, request);
        if (expected.isPresent()) {
          debuggee.move(request, "threadId", thread);
          assertThat(here(debuggee))
              .as("%s in thread %d from %s of %s", request, thread, stops.get(from), stops)
              .isEqualTo(expected.get());
        }
      }
    }
  }

  private void listStops(Debuggee debuggee) {
    long lines = Programs.read(debuggee.source).lines().count();
    debuggee.move("restore", "name", "start");
    debuggee.setBreakpoints(
        IntStream.rangeClosed(1, (int) lines).mapToObj(line -> map("line", line)).toList());
    do {
      stops.add(here(debuggee));
    } while (debuggee.move("continue").equals("breakpoint"));
    debuggee.breakAt();
    assertThat(stops.stream().map(Stop::thread).distinct()).hasSize(3);
  }

  private static Stop here(Debuggee debuggee) {
    List<JsonNode> frames = debuggee.frames();
    return new Stop(
        debuggee.client.ask("timeline").at("/current/name").asText(),
        debuggee.thread(),
        frames.size(),
        frames.get(0).get("line").asInt());
  }

  /** Empty where the list does not tell. */
  private Optional<Stop> landing(Debuggee debuggee, int from, int thread, String request) {
    Optional<Stop> latest = last(stops.subList(0, from + 1), each -> each.thread() == thread);
    Optional<Stop> coming =
        stops.stream().skip(from + 1L).filter(each -> each.thread() == thread).findFirst();
    boolean waits = stops.get(from).thread() != thread;
    boolean overCalls = request.equals("next") || request.equals("stepBack");
    // A thread that waits between two calls may be in either.
    if (overCalls && waits && !latest.map(Stop::depth).equals(coming.map(Stop::depth))) {
      return Optional.empty();
    }
    int deepest = overCalls ? latest.map(Stop::depth).orElse(1) : Integer.MAX_VALUE;
    Predicate<Stop> counts = each -> each.thread() == thread && each.depth() <= deepest;
    if (request.equals("next") || request.equals("stepIn")) {
      return stops.stream().skip(from + 1L).filter(counts).findFirst();
    }
    return last(stops.subList(0, from), counts)
        .or(
            () ->
                thread == 1
                    ? Optional.empty()
                    : last(
                        stops,
                        each ->
                            each.line()
                                == Programs.lines(debuggee.source, "starts").get(thread - 2)));
  }

  private static Optional<Stop> last(List<Stop> among, Predicate<Stop> test) {
    return among.stream().filter(test).reduce((earlier, later) -> later);
  }

  @ParameterizedTest
  @CsvSource({"steps.c, own", "steps.py, a.own"})
  void aThreadThatWaitsCanBeSeenAndWatched(String program, String own) {
    try (Debuggee debuggee = Debuggee.launch("threads/" + program)) {
      debuggee.start();
      debuggee.breakAt("between");
      do {
        assertThat(debuggee.move("reverseContinue")).isEqualTo("breakpoint");
      } while (debuggee.thread() != 2);
      debuggee.breakAt();
      assertThat(debuggee.client.ask("threads").findValuesAsText("name")).contains("a");
      assertThat(debuggee.value(own)).isEqualTo("194");
      JsonNode mainsFrame = debuggee.client.ask("stackTrace", "threadId", 1).at("/stackFrames/0");
      assertThat(mainsFrame.get("name").asText()).isIn("main", "<module>");

      JsonNode change = debuggee.reverseWatch("i");
      assertThat(change.get("description").asText()).contains("from 0 to 1");
      debuggee.move("stepIn", "threadId", 2);
      assertThat(debuggee.value("i")).isEqualTo("1");
      assertThat(debuggee.client.response(debuggee.client.send("next", "threadId", 9)).toString())
          .contains("There is no thread 9");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"threads/steps.c", "threads/steps.py"})
  void aStepOutOfAThreadsEndGoesToTheNextStopOfAnother(String program) {
    try (Debuggee debuggee = Debuggee.launch(program)) {
      debuggee.breakAt("between");
      debuggee.start();
      debuggee.breakAt();
      int thread = debuggee.thread();
      assertThat(debuggee.move("stepOut")).isEqualTo("step");
      assertThat(debuggee.client.ask("threads").findValuesAsText("id"))
          .doesNotContain(Integer.toString(thread));
    }
  }

  @Test
  void theTerminalNamesAndSelectsThreads() {
    String program = Programs.source("threads/steps.py").toString();
    assertThat(
            Programs.run(
                Programs.urdb("--chaos", "--seed", "5", program),
                "break work\nc\ndelete 1\nn\nrs\nthreads\nthread 1\nbt\nrs\nthread 77\n"))
        .containsSubsequence(
            "with seed 5.",
            "in work at steps.py:14 [thread ",
            "in work at steps.py:14 (in the past) [thread ",
            "   thread 1: MainThread, in <module>",
            "=> thread ",
            "[thread 1: MainThread]",
            "=> #0 in <module>",
            "in <module> at steps.py",
            "(in the past)",
            "There is no thread 77");
  }
}
