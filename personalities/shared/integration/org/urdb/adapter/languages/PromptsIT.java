package org.urdb.adapter.languages;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.urdb.adapter.support.CountingServer;
import org.urdb.adapter.support.Debuggee;
import org.urdb.adapter.support.Described;
import org.urdb.adapter.support.Programs;

/** What holds for every debugger that is driven at its prompt. */
class PromptsIT {
  /** A debugger's commands, separators, quotes and escapes. */
  private static final String AWKWARD = "continue;; q; 'é\" \\t $x #{y} %d {mark}";

  @ParameterizedTest
  @MethodSource(Described.ALL)
  void runsThePastAgainWithoutTouchingTheWorld(Described described, @TempDir Path folder)
      throws IOException {
    Path input = Files.writeString(folder.resolve("input"), "typed\n");
    Files.writeString(folder.resolve("config"), "original");
    try (CountingServer server = new CountingServer();
        Debuggee debuggee =
            described.launch(
                "world",
                "args",
                List.of(folder.toString(), server.port()),
                "stdin",
                input.toString())) {
      debuggee.breakAt("done");
      assertThat(debuggee.start()).as(debuggee.console()).isEqualTo("breakpoint");
      String seen = described.equals(Described.PERL) ? "@seen" : "seen";
      Map<String, String> happened = partsOf(debuggee, seen);
      String printed = debuggee.output();
      Files.writeString(folder.resolve("config"), "CHANGED!");

      // Only the continue has come by this stop, so a copy must run all of the program again.
      assertThat(debuggee.move("stepBack")).as(debuggee.console()).isEqualTo("step");
      assertThat(debuggee.line()).isLessThan(debuggee.line("done"));
      if (described.equals(Described.OCTAVE)) {
        assertThat(debuggee.console()).contains("times may be wrong here");
      } else {
        assertThat(partsOf(debuggee, seen)).hasSizeGreaterThan(3).isEqualTo(happened);
        assertThat(debuggee.console()).doesNotContain("came out as", "the clock was read");
      }
      assertThat(debuggee.finish()).isZero();

      assertThat(printed).containsOnlyOnce("input: typed").containsOnlyOnce("config: original");
      assertThat(debuggee.output()).isEqualTo(printed + "done\n");
      assertThat(folder.resolve("written")).hasContent("once");
      assertThat(folder.resolve("children")).hasContent("child");
      assertThat(server.requests()).isOne();
    }
  }

  private static Map<String, String> partsOf(Debuggee debuggee, String expression) {
    return debuggee.values(
        debuggee.evaluate(expression, "watch").get("variablesReference").asInt());
  }

  @ParameterizedTest
  @MethodSource(Described.ALL)
  void keepsOutputAndTextApartFromCommands(Described described, @TempDir Path parent)
      throws IOException {
    Path folder = Files.createDirectory(parent.resolve("a b, 'c';; \"é\" {line}"));
    Path program = folder.resolve("tricks." + described.ending());
    Files.copy(Programs.source(described.program("tricks")), program);
    Path input = Files.writeString(parent.resolve("input"), AWKWARD + "\n");
    Object[] keys =
        Stream.concat(
                described.keys().stream(),
                Stream.of("args", List.of("exit"), "stdin", input.toString()))
            .toArray();
    try (Debuggee debuggee = Debuggee.launch(program.toString(), keys)) {
      debuggee.breakAt("ready");
      assertThat(debuggee.start()).as(debuggee.console()).isEqualTo("breakpoint");
      Map<String, JsonNode> cart =
          debuggee.children(
              debuggee
                  .evaluate(debuggee.spelled("cart"), "watch")
                  .get("variablesReference")
                  .asInt());
      JsonNode list =
          cart.values().stream()
              .filter(each -> each.has("indexedVariables"))
              .findFirst()
              .orElseThrow();
      assertThat(list.get("indexedVariables").asInt()).isEqualTo(500);
      assertThat(
              debuggee
                  .values(
                      list.get("variablesReference").asInt(),
                      "filter",
                      "indexed",
                      "start",
                      499,
                      "count",
                      5)
                  .values())
          .containsExactly(described.equals(Described.LUA) ? "2" : "500");
      assertThat(debuggee.value("'a;;b; continue'")).contains("a;;b; continue");
      debuggee.valueIfAny("1\ncontinue\nq\n");
      debuggee.assertAt("ready");

      debuggee.move("stepBack");
      assertThat(debuggee.variable("line")).contains("continue;; q;", "%d {mark}");
      debuggee.move("stepBack");
      debuggee.assertAt("ask");
      debuggee.move("continue");
      debuggee.move("next");
      debuggee.client.ask(
          "evaluate", "expression", debuggee.spelled("turns") + " = 4", "context", "repl");
      assertThat(debuggee.move("continue")).as(debuggee.console()).isEqualTo("exit");
      debuggee.move("reverseStepIn");
      assertThat(debuggee.variable("turns")).isEqualTo("4");
      assertThat(debuggee.finish()).isEqualTo(7);
      assertThat(debuggee.output()).isEqualTo(plainOutput(described, program));
    }
  }

  private static String plainOutput(Described described, Path program) {
    String options = described.equals(Described.OCTAVE) ? "--no-history" : "--";
    return Programs.run(
        List.of(described.runtime(), options, program.toString(), "exit"), AWKWARD + "\n", 3);
  }

  @ParameterizedTest
  @MethodSource(Described.ALL)
  void stopsAtAnUncaughtError(Described described, @TempDir Path folder) throws IOException {
    Path input = Files.writeString(folder.resolve("input"), "the cause\n");
    try (Debuggee debuggee =
        described.launch("tricks", "args", List.of("fail"), "stdin", input.toString())) {
      assertThat(debuggee.start()).isEqualTo("exception");
      debuggee.assertAt("fail");
      assertThat(debuggee.client.ask("exceptionInfo", "threadId", 1).toString())
          .contains("the cause");
      assertThat(debuggee.reverseWatch(debuggee.spelled("line")).get("after").asText())
          .contains("the cause");
      debuggee.assertAt("ask");
      assertThat(debuggee.finish()).isNotZero();
    }
  }

  static Stream<Described> pausing() {
    return Stream.of(Described.RUBY, Described.PYPY, Described.PERL);
  }

  @ParameterizedTest
  @MethodSource("pausing")
  void goesBackFromAPause(Described described, @TempDir Path folder) throws IOException {
    Path input = Files.writeString(folder.resolve("input"), "on\n");
    try (Debuggee debuggee =
        described.launch("tricks", "args", List.of("spin"), "stdin", input.toString())) {
      debuggee.setBreakpoints(List.of(Map.of("line", debuggee.line("spin"), "hitCondition", "3")));
      debuggee.start();
      debuggee.setBreakpoints(List.of());
      debuggee.begin("continue");
      debuggee.client.ask("pause", "threadId", 1);
      assertThat(debuggee.awaitStop()).isEqualTo("pause");
      int turns = Integer.parseInt(debuggee.variable("turns"));
      JsonNode change = debuggee.reverseWatch(debuggee.spelled("turns"), "mode", "exact");
      assertThat(change.get("before").asInt()).as(debuggee.console()).isEqualTo(turns - 1);
      debuggee.assertAt("spin");
    }
  }

  /** The tracers are fooled into doubting an interpreter that the descriptions can drive. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "pypy3|examples/inventory.py|cat|is not CPython 3.9 or later|stock-pdb",
        "perl|examples/ledger.pl|sed s/multiplicity/single/|was built without threads|stock-perl",
        "octave-cli|examples/cooling.m|sed 2s/^[0-9]*[.]/99./|is a newer Octave|stock-octave"
      })
  void servesWhereNoTracerFits(
      String runtime,
      String program,
      String filter,
      String reason,
      String name,
      @TempDir Path folder)
      throws IOException {
    Path shim =
        Files.writeString(
            folder.resolve("shim"), "#!/bin/sh\n" + runtime + " \"$@\" | " + filter + "\n");
    assertThat(shim.toFile().setExecutable(true)).isTrue();
    String source = Programs.ROOT.resolve(program).toString();
    try (Debuggee debuggee =
        Debuggee.launch(source, "runtimeExecutable", shim.toString(), "stopOnEntry", true)) {
      assertThat(debuggee.start()).isEqualTo("entry");
      assertThat(debuggee.console()).containsOnlyOnce(reason).contains("as " + name);
      int first = debuggee.line();
      assertThat(debuggee.move("next")).isEqualTo("step");
      assertThat(debuggee.move("stepBack")).isEqualTo("step");
      assertThat(debuggee.line()).isEqualTo(first);
    }
  }

  @Test
  void loadsAUsersOwnDescription(@TempDir Path folder) throws IOException {
    Path shipped = Programs.ROOT.resolve("personalities/lua/prompt");
    for (String name : List.of("urdb_lua.lua", "sample.lua")) {
      Files.copy(shipped.resolve(name), folder.resolve(name));
    }
    String text = Programs.read(shipped.resolve("lua.personality"));
    Path own = Files.writeString(folder.resolve("own"), text.replace("\n", "\r\n"));
    Path program = Files.writeString(folder.resolve("program.any"), "x = 1\nx = 2\nx = 3\n");
    List<String> command = Programs.urdb("--personality", own.toString(), program.toString());
    assertThat(Programs.run(command, "continue\nreverse-watch x\n"))
        .contains("x changes from 2 to 3");

    Files.writeString(own, text.replaceFirst("\n", "\nstpe = step\n"));
    assertThat(Programs.run(command, "", 1)).contains(own + ":2: there is no key 'stpe'");
  }
}
