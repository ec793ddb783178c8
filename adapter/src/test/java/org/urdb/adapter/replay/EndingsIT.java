package org.urdb.adapter.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertAll;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.urdb.adapter.support.Debuggee;
import org.urdb.adapter.support.Programs;

/** However the program ends, the user can go back. */
class EndingsIT {
  private record Ending(String how, String reason, String text, int status) {}

  private static final Ending SEGV = new Ending("segv", "exception", "SIGSEGV", 139);
  private static final Ending ABORT = new Ending("abort", "exception", "SIGABRT", 134);
  private static final Ending QUIT = new Ending("quit", "exit", "is ending", 4);
  private static final Ending RETURN = new Ending("return", "exit", "is ending", 3);

  @Test
  void inC() {
    goBack(
        "endings.c",
        SEGV,
        ABORT,
        new Ending("overflow", "exception", "SIGSEGV", 139),
        QUIT,
        RETURN);
  }

  @Test
  void inPython() {
    goBack(
        "endings.py",
        new Ending("raise", "exception", "TypeError", 1),
        SEGV,
        ABORT,
        new Ending("overflow", "exception", "RecursionError", 1),
        QUIT,
        RETURN);
  }

  @Test
  void inPerl() {
    goBack("endings.pl", new Ending("raise", "exception", "die", 255), ABORT, QUIT, RETURN);
  }

  @Test
  void inOctave() {
    goBack(
        "endings.m",
        new Ending("raise", "exception", "Octave:index-out-of-bounds", 1),
        new Ending("overflow", "exception", "error", 1),
        new Ending("crash", "exception", "SIGSEGV", 139),
        QUIT);
  }

  @Test
  void aCrashIsNamedThoughItLeavesTheFramesUnreadable() {
    try (Debuggee debuggee = Debuggee.launch("broken/double_free.py")) {
      List<String> plainRun = List.of("python3", debuggee.source.toString());
      assertThat(Programs.run(plainRun, "", 134)).contains("double free");
      assertThat(debuggee.start()).isEqualTo("exception");
      assertThat(debuggee.stop().get("text").asText()).startsWith("SIGABRT");
      assertThat(debuggee.console()).contains("frames cannot be read");
      debuggee.move("stepBack");
      debuggee.assertAt("again");
      assertThat(debuggee.move("continue")).as(debuggee.console()).isEqualTo("exception");
      assertThat(debuggee.finish()).isEqualTo(134);
    }
  }

  @Test
  void noneComesInThePastOfAProgramThatRaisedItsStackLimit() {
    try (Debuggee debuggee = Debuggee.launch("c/raised_stack.c")) {
      assertThat(debuggee.start()).isEqualTo("exit");
      debuggee.breakAt("bottom");
      assertThat(debuggee.move("reverseContinue")).as(debuggee.console()).isEqualTo("breakpoint");
      assertThat(debuggee.value("megabytes")).isEqualTo("24");
      assertThat(debuggee.finish()).isZero();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "overflow, 139, 0",
    "overflow-with-own-stack, 0, 1",
    "twice, 0, 2",
    "twice-with-mask-kept, 139, 1",
    "in-handler, 139, 1",
    "blocked, 139, 0",
    "masked-by-handler, 139, 0",
    "blocked-division, 136, 0",
    "blocked-trap, 132, 0",
    "unblocked, 0, 1"
  })
  void aFaultIsHandledOnlyWhereItIsInAPlainRun(String how, int status, int handled) {
    try (Debuggee debuggee = Debuggee.launch("broken/handled_faults.c", "args", List.of(how))) {
      List<String> plainRun = List.of(Programs.runnable(debuggee.source).toString(), how);
      assertThat(Programs.run(plainRun, "", status)).isEqualTo("h".repeat(handled));
      String ending = status == 0 ? "exit" : "exception";
      assertThat(debuggee.start()).isEqualTo(ending);
      debuggee.move("stepBack");
      assertThat(debuggee.value("handled")).isEqualTo(String.valueOf(handled));
      debuggee.breakAt("before");
      assertThat(debuggee.move("reverseContinue")).as(debuggee.console()).isEqualTo("breakpoint");
      assertThat(debuggee.move("continue")).as(debuggee.console()).isEqualTo(ending);
      assertThat(debuggee.finish()).isEqualTo(status);
    }
  }

  private static void goBack(String program, Ending... endings) {
    try (Debuggee debuggee =
        Debuggee.launch("broken/" + program, "args", List.of(endings[0].how()))) {
      for (int i = 0; i < endings.length; i++) {
        Ending ending = endings[i];
        assertThat(i == 0 ? debuggee.start() : debuggee.restart("args", List.of(ending.how())))
            .as("%s", ending)
            .isEqualTo(ending.reason());
        assertAll(ending.toString(), () -> goBackFromTheEnd(debuggee, ending));
      }
    }
  }

  private static void goBackFromTheEnd(Debuggee debuggee, Ending ending) {
    assertThat(debuggee.stop().get("text").asText()).contains(ending.text());
    if (ending.reason().equals("exception")) {
      assertThat(debuggee.client.ask("exceptionInfo", "threadId", 1).get("exceptionId").asText())
          .isEqualTo(ending.text());
    }
    if (!Programs.lines(debuggee.source, ending.how()).isEmpty()) {
      debuggee.assertAt(ending.how());
      debuggee.reverseWatch(debuggee.spelled("target"));
      debuggee.assertAt("cause");
      debuggee.move("undo");
    }
    debuggee.move("stepBack");
    assertThat(debuggee.frames()).isNotEmpty();
    debuggee.breakAt("cause");
    debuggee.move("reverseContinue");
    assertThat(debuggee.variable("step")).isEqualTo("1");
    assertThat(debuggee.move("continue")).as(debuggee.console()).isEqualTo(ending.reason());
    assertThat(debuggee.finish()).isEqualTo(ending.status());
  }
}
