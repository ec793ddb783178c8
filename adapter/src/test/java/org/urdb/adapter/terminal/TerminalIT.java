package org.urdb.adapter.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardWatchEventKinds;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.urdb.adapter.support.Programs;

class TerminalIT {
  @Test
  void findsThePlantedBugInPython() {
    String program = Programs.ROOT.resolve("examples/inventory.py").toString();
    assertThat(
            Programs.run(
                Programs.urdb(program), "continue\nreverse-watch stock['washer']\nlocals\n"))
        .containsSubsequence(
            "TypeError",
            "changes from 51 to '114'",
            "=>   14          stock[item] = str(",
            "count = 63");
  }

  @Test
  void findsThePlantedBugInC() {
    String program = Programs.runnable(Programs.ROOT.resolve("examples/linked_list.c")).toString();
    assertThat(
            Programs.run(
                Programs.urdb(program), "c\nrw length() > 10\nrf\nup\np value\nundo 2\nc\nc\n"))
        .containsSubsequence(
            "SIGABRT",
            "=>   26    head = node;",
            "in add",
            "in main",
            "\n37\n",
            "assert(",
            "You can still go back",
            "ended with status 134");
  }

  @Test
  void givesTheProgramALineOnceAndExplainsMistakes() {
    String printed =
        Programs.run(
            Programs.urdb(Programs.source("python/echo.py").toString(), "--flag"),
            "b 7\nc\ntyped\nckpt read\nrestore start\nc\nundo x\nsideways\nrestore\ntimeline\nhelp\n");
    assertThat(printed)
        .containsOnlyOnce("got typed")
        .containsSubsequence(
            "['--flag']",
            "Checkpoint read is in <module> at echo.py:7",
            "Breakpoint 1.",
            "not a whole number",
            "There is no command 'sideways'",
            "Write it as: restore NAME",
            "=> read",
            "reverse-watch");
  }

  @Test
  void refusesAMissingProgram() {
    assertThat(Programs.run(Programs.urdb("/no/such"), "", 1))
        .isEqualTo("urdb: program: there is no file /no/such.\n");
  }

  @Test
  @Timeout(60)
  void anExitWhileALibraryIsUnpackedLeavesNothingBehind(@TempDir Path temporary)
      throws IOException, InterruptedException {
    ProcessBuilder command =
        new ProcessBuilder(
            Programs.urdb(Programs.ROOT.resolve("examples/inventory.py").toString()));
    command.environment().put("JAVA_TOOL_OPTIONS", "-Djava.io.tmpdir=" + temporary);
    try (WatchService changes = temporary.getFileSystem().newWatchService()) {
      temporary.register(changes, StandardWatchEventKinds.ENTRY_CREATE);
      Process urdb = command.start();
      for (WatchKey key = changes.take();
          key.pollEvents().stream().noneMatch(made -> made.context().toString().contains("pty4j"));
          key = changes.take()) {
        key.reset();
      }
      urdb.toHandle().destroy();
      assertThat(new String(urdb.getErrorStream().readAllBytes(), UTF_8))
          .doesNotContain("Exception");
      urdb.waitFor();
    }
    assertThat(temporary).isDirectoryNotContaining("glob:**/pty4j*");
  }

  @Test
  void givesOctavesPauseAKeyAndNoMore(@TempDir Path folder) throws IOException {
    Path script =
        Files.writeString(folder.resolve("waits.m"), "pause;\nn = input('');\ndone = 1;\n");
    assertThat(Programs.run(Programs.urdb(script.toString()), "next\nx\nnext\n42\nprint n + 1\n"))
        .containsSubsequence("waits.m:2", "waits.m:3", "\n43\n");
  }

  @Test
  void doctorTriesEachLanguageAndPrintsNothingElse() {
    String printed = Programs.run(Programs.urdb("doctor"), "");
    assertThat(printed.lines()).allMatch(line -> line.matches("(ok|missing) .*"));
    for (String name : List.of("pdb", "gdb", "perl", "octave")) {
      assertThat(printed).containsPattern("ok +debugger " + name);
    }
    assertThat(printed).containsPattern("ok +checkpoints live");
  }

  /** This perl answers the question for its version, and runs no program. */
  @Test
  void doctorFindsADebuggerThatOnlySeemsToWork(@TempDir Path folder) throws IOException {
    Path perl =
        Files.writeString(
            folder.resolve("perl"),
            "#!/bin/sh\nprintf '%s\\0' /bin/false 5.36.0 multiplicity /usr/share/perl\n");
    assertThat(perl.toFile().setExecutable(true)).isTrue();
    List<String> command = new ArrayList<>(Programs.urdb("doctor"));
    command.add(1, "PATH=" + folder + ":" + System.getenv("PATH"));
    assertThat(Programs.run(command, "")).containsPattern("broken +debugger perl .* did not run");
  }

  @Test
  void theFirstStartMakesAnArchiveOfClassesThatLaterOnesUse(@TempDir Path folder) {
    String script =
        """
        mkdir bin lib
        cp "$1/scripts/launch" bin/urdb
        cp "$2" lib
        bin/urdb --version
        _JAVA_OPTIONS=-Xlog:class+load:file=loaded bin/urdb dap </dev/null 2>/dev/null
        grep -F 'dap.DapServer source' loaded
        """;
    assertThat(Programs.shell(folder, script, Programs.ROOT, Programs.JAR))
        .startsWith("urdb ")
        .contains("source: shared objects file");
  }

  @Test
  void anOldJavaIsRefusedAndReplaced(@TempDir Path folder) {
    String script =
        """
        mkdir bin
        echo 'JAVA_VERSION="11.0.2"' >release
        printf '#!/bin/sh\\necho javac 11.0.2\\n' | tee bin/java >bin/javac
        printf '#!/bin/sh\\necho "apt-get $*"\\n' >bin/apt-get
        printf '#!/bin/sh\\nexec "$@"\\n' >bin/sudo
        chmod +x bin/*
        unset JAVA_HOME
        PATH=$PWD/bin:$PATH
        "$1/scripts/launch" --version || echo "launch: $?"
        "$1/scripts/install" || echo "install: $?"
        """;
    assertThat(Programs.shell(folder, script, Programs.ROOT))
        .containsSubsequence(
            "Java 17", "launch: 1", "apt-get install", "jdk", "Java 17", "install: 1");
  }

  @Test
  @Timeout(60)
  void onATerminalHasHistoryAndCtrlC(@TempDir Path state) {
    try (Screen screen =
        new Screen(state, Map.of(), Programs.source("python/busy.py").toString())) {
      screen.press("continue\r");
      screen.await("is busy");
      screen.press("\003");
      screen.answer();
      assertThat(screen.type("print 6 * 7")).isEqualTo("42");
      assertThat(screen.type("\020")).isEqualTo("42");
      screen.press("quit\r");
      assertThat(screen.urdb.onExit().join().exitValue()).isZero();
      assertThat(state.resolve("urdb/history")).content().contains("print 6 * 7");
    }
  }

  /** It sleeps by polling, as does a program that waits for a line. */
  @Test
  @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void ctrlCPausesAProgramThatPolls(@TempDir Path state) {
    try (Screen screen =
        new Screen(state, Map.of(), Programs.source("ruby/tricks.rb").toString(), "nap")) {
      screen.press("continue\r");
      screen.await("(byebug) ");
      screen.press("typed\r");
      screen.await("has napped");
      screen.press("\003");
      assertThat(screen.answer()).contains("tricks.rb:");
      assertThat(screen.type("print line")).isEqualTo("\"typed\"");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "--runtime=/no/such, --runtime: ",
    "--runtime=/bin/true, Set --runtime to",
    "--stdin=/no/such, --stdin: ",
    "--debugger=none, --debugger: ",
    "--checkpoint-memory-mb=0, --checkpoint-memory-mb: ",
    "--source-map=a=/no/such, --source-map: ",
    "--companion=true, --companion: a fork holds one process. Set --checkpoints to dmtcp."
  })
  void anErrorNamesTheFlag(String flag, String said) {
    String program = Programs.source("results/passes.py").toString();
    assertThat(Programs.run(Programs.urdb(flag, program), "", 1)).contains(said).hasLineCount(1);
  }
}
