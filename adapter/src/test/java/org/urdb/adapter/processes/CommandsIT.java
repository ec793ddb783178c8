package org.urdb.adapter.processes;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.urdb.adapter.support.DapClient;
import org.urdb.adapter.support.Debuggee;
import org.urdb.adapter.support.Programs;

/** Any command leads to the user's code, which runs as it would have alone. */
class CommandsIT {
  private static final Path SHOWS_ITSELF = Programs.source("processes/shows_itself.py");

  @TempDir Path folder;

  private Debuggee launch(Path source, String program, String... arguments) {
    return Debuggee.of(source.toString())
        .launching("program", program, "args", List.of(arguments), "cwd", folder.toString());
  }

  private Debuggee launchInShell(Path source, String script, String key, Object value) {
    return Debuggee.of(source.toString())
        .launching(
            "program", "sh", "args", List.of("-c", script), "cwd", folder.toString(), key, value);
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  @Test
  void pythonIsStartedAsItWasAskedToBe() throws IOException {
    Path source = Files.copy(SHOWS_ITSELF, folder.resolve("shown.py"));
    write("tool", "#!/usr/bin/python3 -O\n" + Programs.read(source)).toFile().setExecutable(true);
    Programs.shell(
        folder,
        """
        mkdir app; echo 'import shown' > app/__main__.py; ln -s ../shown.py app
        /usr/bin/python3 -m zipapp app; /usr/bin/python3 -m compileall -b "$PWD/shown.py"
        """);
    String script =
        """
        export NO_COLOR=1
        /usr/bin/python3 -O -u shown.py 'a b' "$(printf '\\377')" '$(x)'
        /usr/bin/python3 -S -W error -m shown -c
        env -i /usr/bin/python3 -I -X utf8 ./shown.py
        /usr/bin/python3 -c 'import shown; print(__name__, open.__name__)' x
        LD_PRELOAD=libm.so.6 /usr/bin/python3 shown.py
        ./tool -v
        /usr/bin/python3 --check-hash-based-pycs never -- shown.py
        /usr/bin/python3 app one; /usr/bin/python3 -I app/ two; /usr/bin/python3 app.pyz three
        /usr/bin/python3 shown.pyc
        /usr/bin/python3 -c 'def' || echo $?
        /usr/bin/python3 missing.py || echo $?
        exec /usr/bin/python3 shown.py last
        """;
    String plain = Programs.shell(folder, "env -u URDB_JAR sh -c \"$1\"", script);
    try (Debuggee debuggee =
        launchInShell(source, script, "env", Collections.singletonMap("URDB_JAR", null))) {
      debuggee.breakAt("last");
      int stops = 0;
      for (String reason = debuggee.start(); !reason.equals("exit"); stops++) {
        debuggee.move("stepBack");
        assertThat(debuggee.line()).isEqualTo(debuggee.line("last") - 1);
        debuggee.move("continue");
        reason = debuggee.move("continue");
      }
      assertThat(stops).isEqualTo(10);
      assertThat(debuggee.finish()).isZero();
      assertThat(debuggee.output()).isEqualTo(plain);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "tool, '#!/usr/bin/env python3|x = 1|x += 1|print(x)', x, ./tool",
    "tool, '#!/usr/bin/perl -w|my $x = 1;|$x += 1;|print $x;', $x, ./tool",
    "it.pl, '|my $x = 1;|$x += 1;|print $x;', $x, perl -w it.pl",
    "it.pl, '|my $x = 1;|$x += 1;|print $x;', $x, perl -I . -lwe require(q{it.pl})",
    "It.pm, 'package It; sub f {|my $x = 1;|$x += 1;|print $x }|1;', $x, perl -I. -MIt -eIt::f",
    "it.m, '|x = 1;|x += 1;|disp(x)', x, octave --no-gui -q it.m",
    "it.m, 'function it|x = 1;|x += 1;|disp(x)', x, octave -q -p . --eval it",
    "tool, '#!/usr/bin/octave -qf|x = 1;|x += 1;|disp(x)', x, ./tool",
  })
  void aScriptIsKnownByItsInterpreter(String name, String text, String variable, String command)
      throws IOException {
    Path script = write(name, text.replace('|', '\n') + "\n");
    script.toFile().setExecutable(true);
    List<String> words = List.of(command.split(" "));
    try (Debuggee debuggee =
        launch(script, words.get(0), words.stream().skip(1).toArray(String[]::new))) {
      debuggee.setBreakpoints(List.of(Map.of("line", 4)));
      assertThat(debuggee.start()).as(debuggee.console()).isEqualTo("breakpoint");
      assertThat(debuggee.client.event("breakpoint").at("/body/breakpoint/verified").asBoolean())
          .isTrue();
      debuggee.move("stepBack");
      assertThat(debuggee.value(variable)).isEqualTo("1");
      assertThat(debuggee.finish()).isZero();
      assertThat(debuggee.output().strip()).isEqualTo("2");
    }
  }

  /** As a server does that starts afresh when a file is saved. */
  @ParameterizedTest
  @CsvSource({
    "it.py, /usr/bin/python3, 'x = 1|x += 1', x",
    "it.pl, perl, 'my $x = 1;|$x += 1;', $x",
  })
  void aFileThatIsEditedBetweenTwoRunsIsKnownToDiffer(
      String name, String interpreter, String text, String variable) throws IOException {
    Path script = write(name, text.replace('|', '\n') + "\n");
    String twice = "$0 $1; $0 $1";
    try (Debuggee debuggee = launch(script, "sh", "-c", twice, interpreter, name)) {
      debuggee.setBreakpoints(List.of(Map.of("line", 2)));
      assertThat(debuggee.start()).isEqualTo("breakpoint");
      write(name, "\n\n" + text.replace('|', '\n').replaceFirst("1", "7") + "\n");
      assertThat(debuggee.move("continue")).isEqualTo("breakpoint");
      assertThat(debuggee.line()).isEqualTo(3);
      assertThat(debuggee.setBreakpoints(List.of(Map.of("line", 4))).at("/0/verified").asBoolean())
          .isTrue();
      assertThat(debuggee.move("continue")).isEqualTo("breakpoint");
      assertThat(debuggee.value(variable)).isEqualTo("7");
      assertThat(debuggee.console()).isEmpty();
      debuggee.move("restore", "name", "start");
      debuggee.move("next");
      assertThat(debuggee.value(variable)).isEqualTo("1");
      assertThat(debuggee.console()).containsOnlyOnce(name + " has been changed since process");
    }
  }

  @Test
  void makeReachesTheProgramThatItBuilds() throws IOException {
    Path source = Files.copy(Programs.source("processes/family.c"), folder.resolve("family.c"));
    write(
        "Makefile",
        """
        test: family
        \t./bare terminated
        \t./family terminated
        \techo done >> log
        family: family.c
        \tcc -g -o $@ $<
        \tcc -s -o bare $<
        """);
    try (Debuggee debuggee = launch(source, "make", "-s", "test")) {
      debuggee.setBreakpoints(
          List.of(Map.of("line", debuggee.line("doubled"), "condition", "number == 7")));
      assertThat(debuggee.start()).isEqualTo("breakpoint");
      assertThat(debuggee.console()).contains("bare runs undebugged", "has no debug symbols");
      assertThat(debuggee.value("result")).isEqualTo("14");
      assertThat(debuggee.move("continue")).isEqualTo("exit");
      assertThat(debuggee.move("reverseContinue")).isEqualTo("breakpoint");
      debuggee.move("stepBack");
      debuggee.assertAt("doubles");
      assertThat(debuggee.move("continue")).isEqualTo("breakpoint");
      assertThat(debuggee.finish()).isZero();
      assertThat(debuggee.output()).isEqualTo("115\n115\n");
      assertThat(folder.resolve("log")).hasContent("done");
    }
  }

  @Test
  void pytestReachesTestsInItsWorkers() throws IOException {
    Path source =
        write(
            "test_it.py",
            """
            import pytest
            @pytest.mark.parametrize("n", range(4))
            def test_square(n):
                square = n * n  # @squares
                assert square < 9  # @asserts
            """);
    try (Debuggee debuggee = launch(source, "/usr/bin/pytest", "-n", "2", "-q", "--color=no")) {
      debuggee.setBreakpoints(
          List.of(Map.of("line", debuggee.line("asserts"), "condition", "n == 3")));
      assertThat(debuggee.start()).isEqualTo("breakpoint");
      debuggee.move("stepBack");
      debuggee.assertAt("squares");
      assertThat(debuggee.locals()).containsEntry("n", "3").doesNotContainKey("square");
      assertThat(debuggee.finish()).isEqualTo(1);
      assertThat(debuggee.output()).contains("1 failed, 3 passed");
    }
  }

  @Test
  void noneOfTheUsersCodeRunsBeforeTheStopOnEntry() throws IOException {
    Path source = write("it.pl", "mkdir shift;\n");
    String script = "for name in a b c d e f; do perl it.pl $name & done; wait";
    try (Debuggee debuggee = launchInShell(source, script, "stopOnEntry", true)) {
      assertThat(debuggee.start()).isEqualTo("entry");
      assertThat(folder.toFile().list()).containsExactly("it.pl");
      debuggee.setBreakpoints(List.of(Map.of("line", 1)));
      for (int other = 0; other < 5; other++) {
        assertThat(debuggee.move("continue")).isEqualTo("breakpoint");
      }
      assertThat(debuggee.finish()).isZero();
      assertThat(folder.toFile().list()).hasSize(7);
    }
  }

  @Test
  void whatRanIsNamedIfNoneOfItWasTheUsers() throws IOException {
    write("run.sh", "#!/bin/sh\nenv | sort | grep -c liburdb\nexit 3\n");
    try (Debuggee debuggee = launch(SHOWS_ITSELF, "run.sh")) {
      assertThat(debuggee.start()).isEqualTo("exited");
      assertThat(debuggee.stop().get("exitCode").asInt()).isEqualTo(3);
      assertThat(debuggee.output()).isEqualTo("0\n");
      assertThat(debuggee.console())
          .contains("without reaching your code", "What ran: run.sh", "env", "sort", "grep");
    }
  }

  @Test
  void whatCannotBeFollowedRunsAsItIsAndTheUserIsTold() {
    String script =
        """
        for n in 1 2; do echo "print($n)" | /usr/bin/python3 -; done
        echo 'print 3' | perl -l
        echo a | perl -pe s/a/4/
        echo 'disp(5)' | octave-cli -q --no-history
        """;
    try (Debuggee debuggee = launch(SHOWS_ITSELF, "sh", "-c", script)) {
      assertThat(debuggee.start()).isEqualTo("exited");
      assertThat(debuggee.output()).isEqualTo("1\n2\n3\n4\n5\n");
      assertThat(debuggee.console().lines().filter(line -> line.contains("from its input")))
          .map(line -> line.replaceFirst(" runs undebugged.*", ""))
          .containsExactly("'python3 -'", "'perl -l'", "'octave-cli -q --no-history'");
    }
  }

  @Test
  void aCommandThatIsNowhereIsRefused() {
    try (Debuggee debuggee = Debuggee.of(SHOWS_ITSELF.toString())) {
      assertThat(debuggee.client.refusal("launch", "program", "no-such-command"))
          .contains("no such command on PATH");
    }
  }

  @Test
  void aCommandCanBePausedAndEndedBeforeItReachesAnyCode() {
    try (Debuggee debuggee = launch(SHOWS_ITSELF, "sh", "-c", "echo begun; exec sleep 600")) {
      debuggee.client.ask("configurationDone");
      debuggee.client.awaitPrinted("stdout", "begun");
      debuggee.client.ask("pause", "threadId", 1);
      assertThat(debuggee.awaitStop()).isEqualTo("pause");
      assertThat(debuggee.frames()).isEmpty();
      assertThat(debuggee.client.refusal("stepBack", "threadId", 1)).contains("None of your code");
      assertThat(debuggee.move("terminate")).isEqualTo("exited");
      assertThat(debuggee.stop().get("exitCode").asInt()).isEqualTo(143);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aWrapperNeverSeesTheEndOfTheDebugSession(boolean killsAdapter) {
    String script = "/usr/bin/python3 \"$0\"; : > went-on";
    try (Debuggee debuggee = launch(SHOWS_ITSELF, "sh", "-c", script, SHOWS_ITSELF.toString())) {
      debuggee.breakAt("last");
      assertThat(debuggee.start()).isEqualTo("breakpoint");
      if (killsAdapter) {
        List<ProcessHandle> all = debuggee.client.process().descendants().toList();
        debuggee.client.process().destroyForcibly();
        DapClient.awaitEnd(all);
      }
    }
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void withoutChildrenOnlyExecIsFollowed() {
    String script = "/usr/bin/python3 \"$0\" child; exec /usr/bin/python3 \"$0\" itself";
    try (Debuggee debuggee =
        Debuggee.of(SHOWS_ITSELF.toString())
            .launching(
                "program",
                "sh",
                "args",
                List.of("-c", script, SHOWS_ITSELF.toString()),
                "followChildren",
                false)) {
      debuggee.breakAt("last");
      assertThat(debuggee.start()).isEqualTo("breakpoint");
      assertThat(debuggee.value("sys.argv[1]")).isEqualTo("'itself'");
    }
  }
}
