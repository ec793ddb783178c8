package org.urdb.adapter.questions;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.urdb.adapter.support.Debuggee;
import org.urdb.adapter.support.Programs;

/** Each call is paired with its own end, however it is made and however it is left. */
class CallsIT {
  private static List<String> calls(Debuggee debuggee, String function, Object... more) {
    return debuggee
        .client
        .ask("calls", Stream.concat(Stream.of("function", function), Stream.of(more)).toArray())
        .get("calls")
        .valueStream()
        .map(
            call ->
                Asking.texts(call.get("arguments"))
                    + call.path("result")
                        .asText(call.path("error").asText(call.path("note").asText())))
        .toList();
  }

  @ParameterizedTest
  @CsvSource({"py,ValueError: odd", "cpp,std::range_error", "pl,die: odd", "m,error: odd"})
  void recursionAndErrors(String language, String error) {
    try (Debuggee debuggee = Debuggee.launch("questions/endings." + language)) {
      debuggee.start();
      assertThat(calls(debuggee, "fib")).containsExactly("[3]2", "[2]1", "[1]1", "[0]0", "[1]1");
      assertThat(calls(debuggee, "fib", "start", 1, "count", 1)).containsExactly("[2]1");
      assertThat(calls(debuggee, "check"))
          .containsExactly("[0]0", "[1]" + error, "[2]1", "[3]" + error);
      switch (language) {
        case "py" -> {
          assertThat(calls(debuggee, "rank")).containsExactly("[1]-1", "[2]-2", "[3]-3");
          assertThat(calls(debuggee, "rank", "condition", "n == 2")).containsExactly("[2]-2");
          assertThat(calls(debuggee, "countdown")).containsExactly("[2]'over'");
        }
        case "cpp" -> {
          assertThat(calls(debuggee, "order")).singleElement().asString().endsWith("]7");
          assertThat(calls(debuggee, "work")).containsExactly("[0x3]0x3");
          assertThat(calls(debuggee, "leap"))
              .containsExactly("[0]10", "[1]URDB did not see it return.");
        }
        case "m" -> {
          assertThat(Asking.values(Asking.hits(debuggee, "add", List.of("total"))))
              .flatMap(row -> row)
              .containsExactly("2", "2", "2", "3");
          assertThat(Asking.history(debuggee, "total", "object"))
              .containsExactly("(not defined)>2", "2>3");
        }
        default ->
            assertThat(calls(debuggee, "check", "condition", "$_[0] == 2")).containsExactly("[2]1");
      }
    }
  }

  @Test
  void aCallThatAnUncaughtErrorHasEndedHasThatError() {
    try (Debuggee debuggee =
        Debuggee.launch(Programs.ROOT.resolve("examples/inventory.py").toString())) {
      debuggee.start();
      assertThat(calls(debuggee, "report"))
          .singleElement()
          .asString()
          .startsWith("[]TypeError: unsupported");
    }
  }

  @Test
  void aCallThatIsRunningHasNoResultAndOneThatWasInlinedIsRefused() {
    Path source = Programs.source("questions/endings.cpp");
    try (Debuggee debuggee = Debuggee.launch(source.toString(), "stopOnEntry", true)) {
      debuggee.start();
      assertThat(calls(debuggee, "main")).containsExactly("[]It has not returned.");
      debuggee.restart("program", Programs.runnable(source, "-O2").toString());
      assertThat(debuggee.client.refusal("calls", "function", "check"))
          .contains("has inlined check");
    }
  }
}
