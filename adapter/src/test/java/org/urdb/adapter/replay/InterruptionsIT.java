package org.urdb.adapter.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.urdb.adapter.support.DapClient.map;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.urdb.adapter.support.DapClient;
import org.urdb.adapter.support.Debuggee;
import org.urdb.adapter.support.Programs;

/** Pauses, signals and kills from outside. */
class InterruptionsIT {
  @ParameterizedTest
  @ValueSource(strings = {"python/busy.py", "c/busy.c", "perl/busy.pl", "octave/busy.m"})
  void goesBackAfterAPauseInABusyLoop(String program) {
    try (Debuggee debuggee = busy(program)) {
      assertThat(debuggee.client.refusal("stackTrace", "threadId", 1)).isEqualTo("notStopped");
      pause(debuggee);
      debuggee.breakAt("bump");
      debuggee.move("continue");
      long count = Long.parseLong(debuggee.variable("count"));
      for (int back = 1; back <= 5; back++) {
        debuggee.move("reverseContinue");
        assertThat(debuggee.variable("count")).isEqualTo(Long.toString(count - back));
      }
      assertThat(
              debuggee
                  .reverseWatch(debuggee.spelled("count") + " > " + count / 2)
                  .get("found")
                  .asBoolean())
          .isTrue();
      assertThat(debuggee.variable("count")).isEqualTo(Long.toString(count / 2));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"python/busy.py", "c/busy.c", "perl/busy.pl", "octave/busy.m"})
  void breakpointsChangeWhileTheProgramRuns(String program) {
    try (Debuggee debuggee = busy(program)) {
      debuggee.breakAt("bump");
      assertThat(debuggee.awaitStop()).isEqualTo("breakpoint");
      long first = Long.parseLong(debuggee.variable("count"));
      int line = debuggee.line("bump");
      String value = debuggee.spelled("value");
      debuggee.setBreakpoints(List.of(map("line", line, "condition", value + " < 0")));
      debuggee.begin("continue");
      debuggee.setBreakpoints(List.of(map("line", line, "condition", value + " > " + (first + 9))));
      assertThat(debuggee.awaitStop()).isEqualTo("breakpoint");
      long count = Long.parseLong(debuggee.variable("count"));
      assertThat(count).isGreaterThan(first + 9);
      debuggee.breakAt("bump");
      debuggee.move("reverseContinue");
      assertThat(debuggee.variable("count")).isEqualTo(Long.toString(count - 1));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "python/busy.py, disconnect",
    "c/busy.c, restart",
    "perl/busy.pl, restart",
    "octave/busy.m, disconnect"
  })
  void aLongMoveReportsProgressAndCanBeEnded(String program, String lastRequest) {
    try (Debuggee debuggee = busy(program)) {
      debuggee.client.refusal("stackTrace", "threadId", 1);
      pause(debuggee);
      String count = debuggee.variable("count");
      debuggee.setBreakpoints(
          List.of(
              map("line", debuggee.line("bump"), "condition", debuggee.spelled("value") + " < 0")));
      for (String request : List.of("cancel", "pause")) {
        debuggee.begin("reverseContinue");
        debuggee.client.ask(
            request, "progressId", debuggee.client.event("progressStart").at("/body/progressId"));
        assertThat(debuggee.awaitStop()).isEqualTo("pause");
        debuggee.client.event("progressEnd");
        assertThat(debuggee.variable("count")).isEqualTo(count);
      }
      String always = debuggee.spelled("count") + " >= 0";
      int search = debuggee.client.send("reverseWatch", "expression", always, "mode", "exact");
      debuggee.client.ask("cancel", "requestId", search);
      assertThat(debuggee.client.response(search).path("message").asText()).contains("cancelled");
      assertThat(debuggee.variable("count")).isEqualTo(count);

      List<ProcessHandle> run = debuggee.client.process().descendants().toList();
      debuggee.begin("reverseContinue");
      if (lastRequest.equals("restart")) {
        String executable = Programs.runnable(debuggee.source).toString();
        debuggee.client.ask(
            "restart", "arguments", map("program", executable, "stopOnEntry", true));
        debuggee.awaitStop();
        assertThat(debuggee.awaitStop()).isEqualTo("entry");
        DapClient.awaitEnd(run);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"python/busy.py", "c/busy.c", "perl/busy.pl", "octave/busy.m"})
  void goesBackAfterAPauseInABlockedCall(String program) {
    try (Debuggee debuggee = busy(program, "args", List.of("block"))) {
      debuggee.client.refusal("stackTrace", "threadId", 1);
      for (int i = 0; i < 2; i++) {
        pause(debuggee);
        debuggee.assertAt("blocked");
        debuggee.move("restore", "name", "start");
        debuggee.breakAt("blocked");
        debuggee.move("continue");
        debuggee.begin("continue");
        debuggee.client.refusal("stackTrace", "threadId", 1);
      }
      assertThat(debuggee.console()).isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "python/busy.py,false",
    "c/busy.c,false",
    "perl/busy.pl,false",
    "python/busy.py,true",
    "c/busy.c,true"
  })
  void aSignalFromOutsideIsPartOfThePast(String program, boolean whileHalted) {
    try (Debuggee debuggee = busy(program)) {
      debuggee.setBreakpoints(
          List.of(
              map("line", debuggee.line("bump"), "condition", debuggee.spelled("value") + " > 9")));
      debuggee.awaitStop();
      debuggee.breakAt("handler");
      if (!whileHalted) {
        debuggee.begin("continue");
      }
      Programs.run(List.of("sh", "-c", "kill -USR1 " + pidOf(debuggee)), "");
      if (whileHalted) {
        debuggee.begin("continue");
      }
      assertThat(debuggee.awaitStop()).isEqualTo("breakpoint");
      long count = Long.parseLong(debuggee.variable("count"));
      debuggee.breakAt("bump");
      for (int i = 0; i < 3; i++) {
        debuggee.move("continue");
      }
      long latest = Long.parseLong(debuggee.variable("count"));
      for (int back = 1; back <= 6; back++) {
        debuggee.move("reverseContinue");
        assertThat(debuggee.variable("count"))
            .as(debuggee.console())
            .isEqualTo(Long.toString(latest - back));
      }
      assertThat(debuggee.variable("signals")).isEqualTo("0");
      debuggee.breakAt("handler");
      debuggee.move("continue");
      assertThat(debuggee.variable("count")).isEqualTo(Long.toString(count));
    }
  }

  @Test
  void recoversWhenCheckpointsAndGdbAreKilled() {
    try (Debuggee debuggee = busy("c/busy.c")) {
      debuggee.client.refusal("stackTrace", "threadId", 1);
      pause(debuggee);
      debuggee.breakAt("bump");
      // Every eighth stop gets a checkpoint, however little time the machine has given the program.
      for (int i = 0; i < 17; i++) {
        debuggee.move("continue");
      }
      long count = Long.parseLong(debuggee.variable("count"));
      ProcessHandle real = ProcessHandle.of(pidOf(debuggee)).orElseThrow();
      List<ProcessHandle> victims =
          new ArrayList<>(
              real.parent()
                  .orElseThrow()
                  .children()
                  .filter(each -> !each.equals(real))
                  .sorted(
                      Comparator.comparing(
                              (ProcessHandle each) -> each.info().startInstant().orElseThrow())
                          .thenComparing(ProcessHandle::pid))
                  .skip(1)
                  .toList());
      debuggee
          .client
          .process()
          .children()
          .filter(each -> each.info().command().orElse("").endsWith("gdb"))
          .forEach(victims::add);
      assertThat(victims).hasSizeGreaterThan(2).allMatch(ProcessHandle::destroyForcibly);
      DapClient.awaitEnd(victims);
      debuggee.move("reverseContinue");
      assertThat(debuggee.variable("count"))
          .as(debuggee.console())
          .isEqualTo(Long.toString(count - 1));

      real.destroyForcibly();
      DapClient.awaitEnd(List.of(real));
      assertThat(debuggee.move("restore", "name", "present")).isEqualTo("exited");
      assertThat(debuggee.console()).contains("killed from outside");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"python/busy.py", "c/busy.c"})
  void nothingOutlivesAKilledAdapter(String program, @TempDir Path temporary) {
    List<String> command = new ArrayList<>(Programs.urdb("dap"));
    command.add(1, "TMPDIR=" + temporary);
    try (Debuggee debuggee =
        new Debuggee(Programs.source(program), new DapClient(command, true)).launching()) {
      debuggee.client.ask("configurationDone");
      debuggee.client.awaitPrinted("stdout", "is busy");
      assertThat(temporary).isNotEmptyDirectory();
      List<ProcessHandle> all =
          Stream.concat(
                  Stream.of(debuggee.client.process()), debuggee.client.process().descendants())
              .toList();
      debuggee.client.process().destroyForcibly();
      DapClient.awaitEnd(all);
      assertThat(temporary).isEmptyDirectory();
    }
  }

  @Test
  void theNextStartRemovesStaleFiles(@TempDir Path temporary) throws IOException {
    Files.createFile(Files.createDirectory(temporary.resolve("urdb-99999999-1")).resolve("lock"));
    List<String> command =
        new ArrayList<>(Programs.urdb(Programs.source("python/sets.py").toString()));
    command.add(1, "TMPDIR=" + temporary);
    Programs.run(command, "continue\n");
    assertThat(temporary).isEmptyDirectory();
  }

  @Test
  void atTheLogsLimitTheOldestPastIsForgotten() {
    try (Debuggee debuggee =
        Debuggee.launch("python/greedy.py", "logLimitMb", 20, "checkpointIntervalMs", 1)) {
      debuggee.start();
      assertThat(debuggee.console()).containsOnlyOnce("The oldest past is being forgotten");
      assertThat(debuggee.move("reverseContinue")).isEqualTo("entry");
      long step = Long.parseLong(debuggee.value("step"));
      assertThat(step).isGreaterThan(600);
      debuggee.breakAt("done");
      debuggee.move("continue");
      assertThat(debuggee.value("total")).as(debuggee.console()).isEqualTo("65536000");
    }
  }

  private static Debuggee busy(String program, Object... keys) {
    Debuggee debuggee = Debuggee.launch(program, keys);
    debuggee.client.ask("configurationDone");
    debuggee.client.awaitPrinted("stdout", "is busy");
    return debuggee;
  }

  private static void pause(Debuggee debuggee) {
    debuggee.client.ask("pause", "threadId", 1);
    assertThat(debuggee.awaitStop()).isEqualTo("pause");
  }

  private static long pidOf(Debuggee debuggee) {
    return Long.parseLong(debuggee.output().replaceFirst("(?s) .*", ""));
  }
}
