package org.urdb.adapter.processes;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.urdb.adapter.support.DapClient;
import org.urdb.adapter.support.Debuggee;
import org.urdb.adapter.support.Notes;
import org.urdb.adapter.support.Programs;

/** Children are debugged beside their parent, and their pasts outlast them. */
class ChildrenIT {
  private static Debuggee family(String kind, Object... keys) {
    List<Object> all = new ArrayList<>(List.of("args", List.of(kind)));
    all.addAll(List.of(keys));
    return Debuggee.launch("processes/family.c", all.toArray());
  }

  private static List<Integer> threadIds(Debuggee debuggee) {
    return debuggee.client.ask("threads").get("threads").findValues("id").stream()
        .map(JsonNode::asInt)
        .toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"fork", "spawn", "forkserver", "executor", "subprocess"})
  void fromTheParentsCrashBackIntoTheWorkerThatRaised(String way) {
    try (Debuggee debuggee = Debuggee.launch("processes/pool.py", "args", List.of(way))) {
      assertThat(debuggee.start()).isEqualTo("exception");
      if (way.equals("subprocess")) {
        debuggee.assertAt("divides");
        assertThat(debuggee.move("continue")).isEqualTo("exception");
      }
      assertThat(debuggee.thread()).isEqualTo(1);
      debuggee.setBreakpoints(
          List.of(Map.of("line", debuggee.line("divides"), "condition", "item == 3")));
      assertThat(debuggee.move("reverseContinue")).isEqualTo("breakpoint");
      int worker = debuggee.thread();
      assertThat(threadIds(debuggee)).doesNotHaveDuplicates().contains(1, worker);
      assertThat(debuggee.value("divisor")).isEqualTo("0");
      debuggee.move("stepBack");
      debuggee.assertAt("starts");
      assertThat(debuggee.thread()).isEqualTo(worker).isNotEqualTo(1);

      debuggee.breakAt();
      debuggee.move("restore", "name", "present");
      debuggee.client.ask("setExceptionBreakpoints", "filters", List.of("raised"));
      do {
        assertThat(debuggee.move("reverseContinue")).isEqualTo("exception");
      } while (debuggee.thread() != worker);
      debuggee.assertAt("divides");
      assertThat(debuggee.stop().get("text").asText()).startsWith("ZeroDivisionError");
    }
  }

  @Test
  void eachHitInAPoolIsReportedOnceAndOnlyWhileItsBreakpointIsSet() {
    try (Debuggee debuggee = Debuggee.launch("processes/pool.py", "args", List.of("fork"))) {
      debuggee.breakAt("starts");
      List<String> items = new ArrayList<>();
      for (String why = debuggee.start();
          why.equals("breakpoint");
          why = debuggee.move("continue")) {
        items.add(debuggee.value("item"));
      }
      assertThat(items).containsExactlyInAnyOrder("0", "1", "2", "3", "4", "5");
      assertThat(debuggee.restart("args", List.of("fork"))).isEqualTo("breakpoint");
      int worker = debuggee.thread();
      assertThat(debuggee.move("next")).isEqualTo("step");
      assertThat(debuggee.thread()).isEqualTo(worker);
      debuggee.breakAt();
      assertThat(debuggee.move("continue")).isEqualTo("exception");
    }
  }

  @Test
  void logPointsPrintInEveryProcessOnTheWayForwards() {
    try (Debuggee debuggee = Debuggee.launch("processes/pool.py", "args", List.of("fork"))) {
      debuggee.start();
      debuggee.setBreakpoints(
          List.of(Map.of("line", debuggee.line("starts"), "logMessage", "<{item}>")));
      assertThat(debuggee.move("reverseContinue")).isEqualTo("entry");
      assertThat(debuggee.move("continue")).isEqualTo("exception");
      // The error is printed each time that it stops the program.
      String error = debuggee.stop().get("text").asText();
      String place = "  in main at pool.py:" + debuggee.line();
      assertThat(debuggee.console().lines())
          .containsExactlyInAnyOrder(
              "<0>", "<1>", "<2>", "<3>", "<4>", "<5>", error, place, error, place);
    }
  }

  @Test
  void aChildsCrashStopsTheProgramAndItsTerminationDoesNot() {
    try (Debuggee debuggee = family("terminated")) {
      assertThat(debuggee.start()).isEqualTo("exit");
      assertThat(debuggee.restart("args", List.of("crash"))).isEqualTo("exception");
      assertThat(debuggee.stop().get("text").asText()).startsWith("SIGSEGV");
      debuggee.move("reverseStepIn");
      assertThat(debuggee.value("result")).isEqualTo("10");
      assertThat(debuggee.finish()).isZero();
      assertThat(debuggee.output()).endsWith("111\n");
    }
  }

  @Test
  void aStepOverExecComesToTheNextProgramAndBothHaveAPast() {
    try (Debuggee debuggee = family("replaced")) {
      debuggee.breakAt("execs");
      debuggee.start();
      debuggee.breakAt();
      assertThat(debuggee.move("next")).isEqualTo("exit");
      assertThat(debuggee.stop().get("text").asText()).contains("replacing itself");
      debuggee.move("next");
      debuggee.assertAt("begin");
      assertThat(debuggee.value("words[1]")).endsWith("\"crash\"");
      debuggee.breakAt("begin");
      assertThat(debuggee.move("reverseContinue")).isEqualTo("breakpoint");
      assertThat(debuggee.value("words[1]")).endsWith("\"replaced\"");
    }
  }

  @Test
  void anOrphanIsStillFollowed() {
    try (Debuggee debuggee = family("orphan", "stopOnExit", false)) {
      debuggee.breakAt("doubled");
      assertThat(debuggee.start()).isEqualTo("breakpoint");
      assertThat(debuggee.value("result")).isEqualTo("8");
      assertThat(debuggee.finish()).isEqualTo(3);
    }
  }

  @Test
  void anOrphanThatNeverEndsIsAwaitedOnlyWhileABreakpointIsSet() {
    try (Debuggee debuggee = family("daemonic", "stopOnExit", false)) {
      debuggee.breakAt("doubled");
      debuggee.client.ask("configurationDone");
      debuggee.client.awaitPrinted("console", "URDB waits for them");
      debuggee.breakAt();
      assertThat(debuggee.awaitStop()).isEqualTo("exited");
      assertThat(debuggee.stop().get("exitCode").asInt()).isEqualTo(5);
    }
  }

  @Test
  void aChildHasAPastUnderALowLimitOnOpenFiles() {
    try (Debuggee debuggee = family("few_files")) {
      assertThat(debuggee.start()).isEqualTo("exit");
      debuggee.breakAt("doubled");
      assertThat(debuggee.move("reverseContinue")).as(debuggee.console()).isEqualTo("breakpoint");
      assertThat(debuggee.value("number")).isEqualTo("5");
      assertThat(debuggee.finish()).isZero();
      assertThat(debuggee.output()).isEqualTo("10\n");
    }
  }

  @Test
  void aProgramThatAdoptsOrphansSeesNoCheckpoint() {
    try (Debuggee debuggee = family("adopter")) {
      assertThat(debuggee.start()).isEqualTo("exit");
      assertThat(debuggee.console()).contains("runs undebugged", "adopts orphans");
      assertThat(debuggee.finish()).isZero();
      assertThat(debuggee.output()).isEqualTo("115\n");
    }
  }

  @Test
  void pastTheLimitChildrenRunUndebuggedAndTheUserIsTold() {
    try (Debuggee debuggee = family("many")) {
      assertThat(debuggee.start()).isEqualTo("exit");
      assertThat(debuggee.console()).containsOnlyOnce("URDB follows 100 processes");
      assertThat(debuggee.evaluate(":processes", "repl").get("result").asText()).hasLineCount(100);
      debuggee.breakAt("doubled");
      assertThat(debuggee.move("reverseContinue")).isEqualTo("breakpoint");
      assertThat(debuggee.finish()).isZero();
      assertThat(debuggee.output()).isEqualTo("240\n");
    }
  }

  /**
   * Each of six children fills 30 MB, and reads 3 MB. Its past needs one or the other, so there is
   * room for two of each kind.
   */
  @Test
  void allShareOneBudget() {
    try (Debuggee debuggee =
        family("hungry", "checkpointMemoryMb", 70, "checkpointIntervalMs", 1, "logLimitMb", 8)) {
      assertThat(debuggee.start()).isEqualTo("exit");
      assertThat(debuggee.console()).contains("which has ended, is forgotten");
      assertThat(debuggee.evaluate(":processes", "repl").get("result").asText().lines().count())
          .isBetween(2L, 5L);
      // Those that have just been killed may take a moment to free their memory.
      long deadline = System.nanoTime() + 20_000_000_000L;
      while (kilobytesOf(debuggee) > 80_000 && System.nanoTime() < deadline) {
        Thread.onSpinWait();
      }
      assertThat(kilobytesOf(debuggee)).isBetween(1L, 80_000L);
      debuggee.breakAt("ends");
      assertThat(debuggee.move("reverseContinue")).isEqualTo("breakpoint");
    }
  }

  private static long kilobytesOf(Debuggee debuggee) {
    return debuggee
        .client
        .process()
        .descendants()
        .filter(each -> each.info().command().orElse("").contains("family.c"))
        .mapToLong(ChildrenIT::kilobytesOf)
        .sum();
  }

  private static long kilobytesOf(ProcessHandle process) {
    try {
      String figures = Programs.read(Path.of("/proc/" + process.pid() + "/smaps_rollup"));
      Matcher share = Pattern.compile("\\bPss: *(\\d+)").matcher(figures);
      return share.find() ? Long.parseLong(share.group(1)) : 0;
    } catch (UncheckedIOException gone) {
      return 0;
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void killingOneLeavesThePastsOfAll(boolean killsParent) {
    try (Debuggee debuggee = family("waiters")) {
      debuggee.breakAt("bereaved");
      debuggee.client.ask("configurationDone");
      debuggee.client.awaitPrinted("stdout", "2 is ");
      debuggee.client.awaitPrinted("stdout", "4 is ");
      Matcher said = Pattern.compile("2 is (\\d+)").matcher(debuggee.output());
      assertThat(said.find()).isTrue();
      ProcessHandle child = ProcessHandle.of(Long.parseLong(said.group(1))).orElseThrow();
      ProcessHandle victim = killsParent ? child.parent().orElseThrow() : child;
      victim.destroyForcibly();
      DapClient.awaitEnd(List.of(victim));
      assertThat(debuggee.awaitStop()).isEqualTo(killsParent ? "exit" : "breakpoint");
      debuggee.breakAt("doubled");
      List<String> results = new ArrayList<>();
      while (debuggee.move("reverseContinue").equals("breakpoint")) {
        results.add(debuggee.value("result"));
      }
      assertThat(results).as(debuggee.console()).containsExactlyInAnyOrder("2", "4");
      assertThat(debuggee.console()).contains("killed process " + victim.pid());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"processes/tracer.c", "processes/tracer.py"})
  void aTracerGoesBackAcrossItsPtraceCalls(String name) {
    String program = Programs.runnable(Programs.source(name)).toString();
    String plain =
        Programs.run(name.endsWith(".c") ? List.of(program) : List.of("python3", program), "");
    try (Debuggee debuggee = Debuggee.launch(name)) {
      Notes.travel(debuggee, plain);
    }
  }
}
