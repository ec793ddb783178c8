package org.urdb.adapter.questions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.urdb.adapter.support.DapClient.map;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.urdb.adapter.support.DapClient;
import org.urdb.adapter.support.Debuggee;
import org.urdb.adapter.support.Programs;

/**
 * Answers that span many stretches of the past, or many processes, and questions that are refused.
 */
class LongAnswersIT {
  private static final int ROUNDS = 1500;

  @TempDir Path folder;

  private static Debuggee atEnd(String language) {
    Debuggee debuggee =
        Debuggee.launch(
            "questions/long." + language, "args", List.of("" + ROUNDS), "checkpointIntervalMs", 5);
    debuggee.breakAt("end");
    debuggee.start();
    return debuggee;
  }

  @ParameterizedTest
  @ValueSource(strings = {"py", "c"})
  void rowsComeInOrderInEventsAndInPages(String language) {
    try (Debuggee debuggee = atEnd(language)) {
      List<String> expressions = List.of("turn", "total");
      List<List<String>> expected =
          AddedPrints.of(
              debuggee.source, folder, "round", false, List.of("" + ROUNDS), "turn", "total");
      JsonNode first = Asking.hits(debuggee, "round", expressions, "count", 700);
      assertThat(first.get("total").asInt()).isEqualTo(ROUNDS);
      assertThat(Asking.values(first)).isEqualTo(expected.subList(0, 700));
      List<JsonNode> streamed = new ArrayList<>();
      while (streamed.size() < 700) {
        JsonNode rows = debuggee.client.event("rows").get("body");
        assertThat(rows.get("start").asInt()).isEqualTo(streamed.size());
        rows.get("rows").forEach(streamed::add);
      }
      assertThat(streamed).containsExactlyElementsOf(first.get("hits"));
      JsonNode rest = Asking.hits(debuggee, "round", expressions, "start", 700);
      assertThat(Asking.values(rest)).isEqualTo(expected.subList(700, ROUNDS));
      assertThat(
              Asking.values(
                  Asking.hits(
                      debuggee, "round", expressions, "condition", "turn % 499 == 7", "start", 1)))
          .containsExactly(expected.get(506), expected.get(1005));
      assertThat(Asking.hits(debuggee, "round", List.of(), "start", ROUNDS).get("hits")).isEmpty();

      // Without the debug registers, the history of a compiled program this long takes minutes.
      assumeTrue(language.equals("py") || allowsDebugRegisters(), "perf_event_open is refused");
      List<String> totals =
          expected.stream().map(row -> row.get(1)).filter(total -> !total.equals("0")).toList();
      assertThat(Asking.history(debuggee, "total", "expression"))
          .map(change -> change.replaceFirst(".*>", ""))
          .filteredOn(total -> !total.equals("0"))
          .startsWith(totals.toArray(String[]::new))
          .hasSize(totals.size() + 1);
      JsonNode change =
          debuggee
              .client
              .ask("history", "expression", "total", "start", 1000, "count", 1)
              .at("/changes/0");
      debuggee.move("restore", "name", change.get("name"));
      debuggee.assertAt("round");
      assertThat(debuggee.value("total")).isEqualTo(change.get("before").asText());
      debuggee.move("restore", "name", rest.at("/hits/300/name"));
      assertThat(debuggee.value("turn")).isEqualTo("1000");
    }
  }

  private static boolean allowsDebugRegisters() {
    Path trial = Programs.runnable(Programs.source("questions/debug_registers.c"));
    return Programs.run(List.of(trial.toString()), "").equals("allowed\n");
  }

  @Test
  void anErrorStaysInItsRowAnEffectInItsCopyAndACancelledQuestionLeavesAllAsItWas() {
    try (Debuggee debuggee = atEnd("py")) {
      assertThat(
              Asking.values(Asking.hits(debuggee, "round", List.of("6 // (turn - 2)"), "count", 4)))
          .flatMap(row -> row)
          .satisfiesExactly(
              value -> assertThat(value).isEqualTo("-3"),
              value -> assertThat(value).isEqualTo("-6"),
              value -> assertThat(value).startsWith("<ZeroDivisionError"),
              value -> assertThat(value).isEqualTo("6"));
      assertThat(
              Asking.values(
                  Asking.hits(
                      debuggee,
                      "round",
                      List.of("globals().update(total=0) or total", "turn"),
                      "start",
                      5,
                      "count",
                      1)))
          .containsExactly(List.of("0", "5"));
      JsonNode doubtful =
          Asking.hits(debuggee, "end", List.of("open(__file__).read(1)"), "condition", "missing");
      assertThat(doubtful.at("/hits/0/note").asText()).contains("The condition failed", "missing");
      assertThat(doubtful.at("/hits/0/values/0").asText()).contains("warning", "long.py");

      int request = debuggee.client.send("history", "expression", "work");
      debuggee.client.await(
          "its first rows", message -> message.at("/body/request_seq").asInt() == request);
      int behind =
          debuggee.client.send(
              "hits",
              "source",
              map("path", debuggee.source.toString()),
              "line",
              debuggee.line("end"));
      debuggee.client.ask("cancel", "requestId", request);
      assertThat(debuggee.client.response(request).get("message").asText())
          .isEqualTo("The question was cancelled.");
      assertThat(debuggee.client.response(behind).at("/body/hits")).hasSize(1);
      debuggee.assertAt("end");
      String total = debuggee.value("total");
      debuggee.finish();
      assertThat(debuggee.output()).isEqualTo(total + "\n");
    }
  }

  @Test
  void badQuestionsAreRefusedWithTheirCause() {
    try (Debuggee debuggee = Debuggee.launch("questions/lives.py")) {
      debuggee.breakAt("end");
      debuggee.start();
      Object source = map("path", debuggee.source.toString());
      DapClient client = debuggee.client;
      assertThat(client.refusal("hits", "source", source)).contains("'line'");
      assertThat(client.refusal("hits", "source", source, "line", 999))
          .contains("no code at or after line 999");
      assertThat(client.refusal("hits", "source", source, "line", 9, "start", -1))
          .contains("start: expected");
      assertThat(client.refusal("hits", "source", source, "line", "nine")).contains("wrong type");
      assertThat(client.refusal("calls")).contains("'function'");
      assertThat(client.refusal("history", "expression", "row", "follow", "both"))
          .contains("follow: 'both'");
      assertThat(client.refusal("history", "expression", "missing")).contains("NameError");
      assertThat(client.refusal("why", "expression", "row +")).contains("SyntaxError");
      assertThat(client.refusal("reverseOutput", "text", "done"))
          .contains("has not printed 'done'");
      assertThat(client.refusal("restore", "name", "@r77")).contains("no row '@r77'");
      assertThat(client.refusal("evaluate", "expression", ":hits row", "context", "repl"))
          .contains("LINE or FILE:LINE");
      assertThat(debuggee.evaluate(":calls nothing", "repl").get("result").asText())
          .contains("no function nothing");
      assertThat(
              debuggee
                  .evaluate(
                      ":hits "
                          + debuggee.line("field")
                          + " value, 'a\\nb' if value else 0 if value > 1",
                      "repl")
                  .get("result")
                  .asText())
          .matches("(?s) +1 +@r\\d+ lives.py:\\d+ +value = 5 [^\n]*\n1 hit\\.");
      debuggee.assertAt("end");
    }
  }

  @Test
  void theRowsOfSeveralProcessesAreInTheOrderOfCauseAndEffect() throws IOException {
    Path program =
        Files.writeString(
            folder.resolve("forks.py"),
            """
            import os
            def say(who):
                print("here is", who, flush=True)  # @say
            say("first")
            if not os.fork():
                say("child")
                os._exit(0)
            os.wait()
            say("last")
            """);
    try (Debuggee debuggee = Debuggee.launch(program.toString())) {
      debuggee.start();
      JsonNode hits = Asking.hits(debuggee, "say", List.of("who"));
      assertThat(Asking.values(hits))
          .flatMap(row -> row)
          .containsExactly("'first'", "'child'", "'last'");
      assertThat(
              debuggee
                  .client
                  .ask("calls", "function", "say", "start", 1, "count", 1)
                  .at("/calls/0/threadId"))
          .isEqualTo(hits.at("/hits/1/threadId"));
      for (String who : List.of("'last'", "'child'", "'first'")) {
        debuggee.move("reverseOutput", "text", "here is");
        assertThat(debuggee.value("who")).isEqualTo(who);
      }
    }
  }
}
