package org.urdb.adapter.languages;

import static org.assertj.core.api.Assertions.assertThat;
import static org.urdb.adapter.languages.Looking.assign;
import static org.urdb.adapter.languages.Looking.breakIn;
import static org.urdb.adapter.languages.Looking.itemsOf;
import static org.urdb.adapter.languages.Looking.referenceOf;
import static org.urdb.adapter.support.DapClient.map;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.urdb.adapter.support.Debuggee;
import org.urdb.adapter.support.Programs;

/**
 * The MATLAB dialect. On the stand-in, this shows that it follows MathWorks' documentation as we
 * read it.
 */
class MatlabIT {
  private static final Path SCALED = Programs.source("matlab/scaled.m");

  @Test
  void showsEachStopAsItWasAndKeepsPromptsApartFromOutput() {
    try (Debuggee debuggee = Debuggee.launch("matlab/values.m")) {
      debuggee.start();
      debuggee.assertAt("asked");
      assertThat(debuggee.console()).contains("never been run against MATLAB");
      assertThat(debuggee.locals())
          .containsEntry("counter", "struct(class = 'Counter', count = 1)")
          .containsEntry("record", "struct(name = 'it''s', parts = {1, 'two', [3, 4]})");
      assertThat(itemsOf(debuggee, "grid", 3)).isEqualTo(Map.of("(4,:)", "[4, 14, 15, 1]"));
      assertThat(debuggee.client.refusal("evaluate", "expression", "delete('x')"))
          .contains("'delete'", "harmless");
      assertThat(debuggee.client.refusal("reverseWatch", "expression", "formula"))
          .contains("lacks what it captured");

      assertThat(debuggee.reverseWatch("counter.count").get("before").asText()).isEqualTo("0");
      assertThat(debuggee.stack()).containsExactly("bump:7", "values:" + debuggee.line("bump"));
      debuggee.move("reverseStepOut");
      debuggee.reverseWatch("table");
      debuggee.assertAt("replace");
      assertThat(itemsOf(debuggee, "table", 0)).isEqualTo(Map.of("('a')", "0.1", "('b')", "0+2i"));
      assertThat(debuggee.client.refusal("evaluate", "expression", "limit = 4", "context", "repl"))
          .contains("the past is a record");
      assertThat(debuggee.finish()).isEqualTo(3);
      assertThat(debuggee.output()).isEqualTo("K>> 12 is no line\n>> 272 10 it's\n");
    }
  }

  @Test
  void editsAtThePresentInAnyFrame() {
    try (Debuggee debuggee = Debuggee.launch("matlab/values.m")) {
      breakIn(debuggee, SCALED, "scale");
      debuggee.start();
      assertThat(assign(debuggee, debuggee.scope(0), "factor", "1")).isEqualTo("1");
      Object caller = debuggee.frames().get(1).get("id");
      debuggee.client.ask(
          "evaluate", "expression", "limit = scaled(7, 1);", "context", "repl", "frameId", caller);
      assertThat(debuggee.value("limit")).isEqualTo("7");
      debuggee.move("stepOut");
      debuggee.assertAt("call");
      assertThat(assign(debuggee, referenceOf(debuggee, "record"), "name", "'é'")).isEqualTo("'é'");
      debuggee.move("restore", "name", "start");
      debuggee.move("stepIn");
      debuggee.move("stepIn");
      assertThat(debuggee.value("limit")).isEqualTo("3");
      assertThat(debuggee.finish()).isEqualTo(7);
      assertThat(debuggee.output()).endsWith("136 10 é\n");
    }
  }

  @Test
  void stopsAtAnUncaughtErrorAndRefusesInput() {
    try (Debuggee debuggee = Debuggee.launch("matlab/failing.m")) {
      assertThat(debuggee.start()).isEqualTo("exception");
      assertThat(debuggee.stop().get("text").asText())
          .isEqualTo("failing:negative: -2 is negative");
      debuggee.assertAt("uncaught");
      assertThat(debuggee.value("n")).isEqualTo("-2");
      assertThat(debuggee.move("continue")).isEqualTo("exit");
      debuggee.move("reverseStepOut");
      debuggee.assertAt("call");
      assertThat(debuggee.finish()).isEqualTo(1);
      assertThat(debuggee.output()).startsWith("urdb:input\n");
    }
  }

  @Test
  void pausesAndForgetsTheOldestPastAtTheBudget() {
    try (Debuggee debuggee = Debuggee.launch("matlab/growing.m", "checkpointMemoryMb", 1)) {
      debuggee.setBreakpoints(
          List.of(map("line", debuggee.line("change"), "condition", "k == 20")));
      debuggee.start();
      assertThat(debuggee.console()).containsOnlyOnce("forgotten, because the record has reached");
      debuggee.begin("continue");
      debuggee.client.ask("pause", "threadId", 1);
      assertThat(debuggee.awaitStop()).isEqualTo("pause");
      debuggee.setBreakpoints(List.of());
      assertThat(debuggee.move("reverseContinue")).isEqualTo("entry");
      assertThat(Integer.parseInt(debuggee.value("data(1)"))).isGreaterThan(10);
    }
  }

  @Test
  void runsFromAnOddFolderAndSaysWhatItCannotDo(@TempDir Path temporary) throws IOException {
    Path folder = Files.createDirectory(temporary.resolve("it's 100%: $é"));
    Path program = Files.writeString(folder.resolve("odd.m"), "x = 1; % é\r\ndisp(x + 1);\r\n");
    try (Debuggee debuggee = Debuggee.of(program.toString())) {
      Map.of(
              List.of("args", List.of("one")), "args:",
              List.of("stdin", program.toString()), "stdin:",
              List.of("console", "integratedTerminal"), "console:",
              List.of("runtimeExecutable", "sh"), "is not MATLAB",
              List.of("program", Programs.source("perl/wrap.pl").toString()), "program:")
          .forEach(
              (keys, cause) ->
                  assertThat(debuggee.client.refusal("launch", keysFor(program, keys)))
                      .contains(cause));
      assertThat(debuggee.launching(keysFor(program, List.of())).start()).isEqualTo("exit");
      assertThat(debuggee.client.refusal("saveSession", "path", folder.toString()))
          .contains("cannot be saved");
      assertThat(debuggee.finish()).isZero();
      assertThat(debuggee.output().strip()).isEqualTo("2");
    }
  }

  @Test
  void saysWhyAProgramDoesNotStartOrIsNotRecorded(@TempDir Path folder) throws IOException {
    Path program =
        Files.writeString(
            folder.resolve("scaled.m"),
            "clear all;\nrmpath(fileparts(which('urdb_record__')));\nlasterr = 1;\nwhos = 2;\nx = 3;\n");
    try (Debuggee debuggee = Debuggee.of(program.toString())) {
      debuggee.launching(keysFor(program, List.of("cwd", SCALED.getParent().toString())));
      debuggee.client.ask("configurationDone");
      debuggee.client.event("terminated");
      assertThat(debuggee.console()).contains("MATLAB would run " + SCALED);

      assertThat(debuggee.move("restart", "arguments", map(keysFor(program, List.of()))))
          .isEqualTo("exit");
      debuggee.move("stepBack");
      assertThat(debuggee.client.refusal("evaluate", "expression", "lasterr"))
          .contains("could not be recorded");
      debuggee.move("stepBack");
      assertThat(debuggee.locals()).isEqualTo(Map.of("lasterr", "1"));

      Files.writeString(program, "x = 1 +;\n");
      assertThat(debuggee.move("restart")).isEqualTo("exited");
      assertThat(debuggee.stop().get("exitCode").asInt()).isOne();
      assertThat(debuggee.output()).containsIgnoringCase("error");
    }
  }

  @Test
  void theDoctorSaysThatItIsUntried() {
    assertThat(Programs.run(Programs.urdb("doctor"), "").lines())
        .anyMatch(line -> line.matches(".*debugger matlab.*never been run against MATLAB\\."));
  }

  private static Object[] keysFor(Path program, List<?> more) {
    return Stream.concat(
            Stream.of(
                "program",
                program.toString(),
                "debugger",
                "matlab",
                "runtimeExecutable",
                Programs.MATLAB),
            more.stream())
        .toArray();
  }
}
