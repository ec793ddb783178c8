package org.urdb.adapter.threads;

import static org.assertj.core.api.Assertions.assertThat;
import static org.urdb.adapter.support.DapClient.map;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.urdb.adapter.support.Debuggee;
import org.urdb.adapter.support.Programs;
import org.urdb.adapter.support.Pythons;

/** Races are replayed as they fell out. {@code -Durdb.runs} asks for more of each. */
class RacesIT {
  private static final int RUNS = Integer.getInteger("urdb.runs", 3);
  private static final int SEEDS = 20;

  @ParameterizedTest
  @Timeout(value = 1, unit = TimeUnit.HOURS)
  @CsvSource({"race.cpp, fair", "race.cpp, chaos", "race.py, fair", "race.py, chaos"})
  void goingBackMeetsWhatTheJournalHas(String program, String schedule) {
    try (Debuggee debuggee = Debuggee.launch("threads/" + program)) {
      debuggee.start();
      Set<List<String>> journals = new HashSet<>();
      for (int run = 0; run < RUNS; run++) {
        // With no room for checkpoints, a seam would cost the past before it.
        Integer room = run % 2 == 0 ? 1 : 1000;
        journals.add(
            checkJournal(
                debuggee,
                "schedule",
                schedule,
                "scheduleSeed",
                3 + run,
                "checkpointMemoryMb",
                room));
      }
      System.out.printf(
          "%s, %s: %d journals in %d runs%n", program, schedule, journals.size(), RUNS);
    }
  }

  @ParameterizedTest
  @MethodSource(Pythons.VERSIONS)
  void soItDoesInEachPython(String version) {
    String python = Pythons.assume(version);
    try (Debuggee debuggee = Debuggee.launch("threads/race.py")) {
      debuggee.start();
      checkJournal(debuggee, "runtimeExecutable", python, "checkpointMemoryMb", 1);
    }
  }

  private static List<String> checkJournal(Debuggee debuggee, Object... keys) {
    debuggee.breakAt();
    int printed = debuggee.output().length();
    assertThat(debuggee.restart(keys)).isEqualTo("exit");
    List<String> met = new ArrayList<>();
    debuggee.breakAt("hit");
    while (debuggee.move("reverseContinue").equals("breakpoint")) {
      met.add(0, debuggee.value("who") + " " + debuggee.value("seen"));
    }
    List<String> journal = debuggee.output().substring(printed).lines().toList();
    assertThat(met).as("%s: %s", List.of(keys), debuggee.console()).hasSize(12).isEqualTo(journal);
    assertThat(debuggee.console()).doesNotContain("forgotten", "cannot");

    debuggee.setBreakpoints(List.of(map("line", debuggee.line("hit"), "hitCondition", "7")));
    debuggee.move("continue");
    assertThat(debuggee.value("who") + " " + debuggee.value("seen")).isEqualTo(journal.get(6));
    return journal;
  }

  static Stream<String[]> plantedRaces() {
    return Stream.of("planted.cpp", "planted.py")
        .flatMap(
            program ->
                Stream.of("update", "flag", "order").map(race -> new String[] {program, race}));
  }

  @ParameterizedTest
  @MethodSource("plantedRaces")
  void chaosFindsWhatAFairScheduleDoesNot(String program, String race) {
    List<String> args = List.of(race);
    try (Debuggee debuggee = Debuggee.launch("threads/" + program, "args", args)) {
      debuggee.start();
      int seed = 0;
      while (!debuggee
          .restart("args", args, "schedule", "chaos", "scheduleSeed", ++seed)
          .equals("exception")) {
        assertThat(seed).as("seeds tried").isLessThan(SEEDS);
      }
      assertThat(debuggee.console()).contains("with seed " + seed + ".");
      String failure = debuggee.stop().get("text").asText();
      if (race.equals("order")) {
        checkDeadlock(debuggee, failure);
      }
      assertThat(debuggee.move("reverseContinue")).isEqualTo("entry");
      assertThat(debuggee.move("continue")).isEqualTo("exception");
      assertThat(debuggee.stop().get("text").asText()).isEqualTo(failure);
    }
  }

  @Test
  void aRingOfMutexesIsReportedWhileAnotherThreadWorks() {
    try (Debuggee debuggee = Debuggee.launch("threads/ring.c")) {
      assertThat(debuggee.start()).isEqualTo("exception");
      String place = "waits in lock_both at ring.c:" + debuggee.line("second");
      assertThat(debuggee.stop().get("text").asText().lines().skip(1))
          .containsExactly(
              "  [thread 2] " + place + " for a mutex that thread 3 holds.",
              "  [thread 3] " + place + " for a mutex that thread 2 holds.");
      debuggee.move("stepBack");
      debuggee.assertAt("second");
    }
  }

  private static void checkDeadlock(Debuggee debuggee, String report) {
    String place = "lock_both at " + debuggee.source.getFileName() + ":" + debuggee.line("second");
    assertThat(report).startsWith("Deadlock");
    assertThat(report.lines().filter(line -> line.contains(place))).hasSize(2);
    assertThat(report).contains(":" + debuggee.line("joins") + ".");
    if (!Programs.runnable(debuggee.source).equals(debuggee.source)) {
      assertThat(report).contains("mutex that thread 2 holds", "mutex that thread 3 holds");
    }
    debuggee.breakAt("second");
    Set<Integer> threads = new HashSet<>();
    while (debuggee.move("reverseContinue").equals("breakpoint")) {
      threads.add(debuggee.thread());
    }
    assertThat(threads).containsExactlyInAnyOrder(2, 3);
    debuggee.breakAt();
  }
}
