package org.urdb.adapter.recording;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.urdb.adapter.support.Debuggee;
import org.urdb.adapter.support.Programs;
import org.urdb.adapter.support.Recordings;
import org.urdb.adapter.support.Recordings.Ended;
import org.urdb.agent.Trees;

/** One command catches a test that seldom fails, and its recording needs nothing else. */
class HuntIT {
  @TempDir Path folder;

  /** All of 600 runs would pass once in a billion. */
  @ParameterizedTest
  @Timeout(value = 10, unit = TimeUnit.MINUTES)
  @CsvSource({"flaky.py, /usr/bin/python3 flaky.py, prices", "flaky.cpp, ./flaky, balance"})
  void reverseWatchLandsOnTheCause(String name, String command, String watched) throws IOException {
    Path source = Programs.source("recordings/" + name);
    Path project = Files.createDirectory(folder.resolve("project"));
    Files.copy(source, project.resolve(name));
    Programs.shell(project, "[ ! -f flaky.cpp ] || c++ -g -o flaky flaky.cpp");
    Path file = folder.resolve("failure.urdb");
    Object[] words = ("--until-failure 600 " + command).split(" ");
    Ended ended = Recordings.record(file, project, words);
    assertThat(ended.status()).as(ended.error()).isNotZero();
    assertThat(ended.error()).contains("Run 1 of 600.", file.toString(), "executable code");
    Trees.remove(project);
    assertThat(folder.toFile().list()).containsExactly("failure.urdb");

    try (Debuggee debuggee = Recordings.open(file, source)) {
      assertThat(debuggee.start()).isEqualTo("exception");
      debuggee.assertAt("fails");
      assertThat(Recordings.shownSource(debuggee)).hasSameBinaryContentAs(source);
      if (name.endsWith(".cpp")) {
        assertThat(debuggee.value("expected")).contains("[\"balance\"] = 105");
      }
      debuggee.reverseWatch(watched);
      debuggee.assertAt("cause");
    }
  }

  @Test
  void chaosBringsOutADeadlockWhichEndsTheHunt() {
    Path source = Programs.source("threads/planted.cpp");
    Path file = folder.resolve("failure.urdb");
    Ended ended =
        Recordings.record(
            file,
            folder,
            "--until-failure",
            60,
            "--chaos",
            "--seed",
            1,
            Programs.runnable(source),
            "order");
    assertThat(ended.error()).contains("deadlock", "with seed");
    try (Debuggee debuggee = Recordings.open(file, source)) {
      assertThat(debuggee.start()).isEqualTo("exception");
      assertThat(debuggee.stop().get("text").asText()).startsWith("Deadlock");
    }
  }

  @Test
  void runsThatPassLeaveNothingAndEachGetsTheInput() throws IOException {
    Path input = Files.writeString(folder.resolve("input"), "again ");
    Process hunt =
        new ProcessBuilder(
                Recordings.command(folder.resolve("none.urdb"), "--until-failure", 3, "cat"))
            .redirectInput(input.toFile())
            .start();
    Ended ended = Recordings.await(hunt);
    assertThat(ended.status()).isZero();
    assertThat(ended.output()).isEqualTo("again ".repeat(3));
    assertThat(ended.error()).contains("Run 3 of 3.", "All 3 runs passed");
    assertThat(folder.toFile().list()).containsExactly("input");
  }
}
