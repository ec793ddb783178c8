package org.urdb.adapter.recording;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.urdb.adapter.support.CountingServer;
import org.urdb.adapter.support.DapClient;
import org.urdb.adapter.support.Debuggee;
import org.urdb.adapter.support.Programs;
import org.urdb.adapter.support.Pythons;
import org.urdb.adapter.support.Recordings;
import org.urdb.adapter.support.Recordings.Ended;
import org.urdb.agent.Trees;

/** A recording stands alone, and shows what the program printed that it saw. */
class ReplayIT {
  @TempDir Path folder;

  private Path file() {
    return folder.resolve("run.urdb");
  }

  private Path project() throws IOException {
    return Files.createDirectories(folder.resolve("a $project"));
  }

  @Test
  void anAddressSpaceOfEveryKindComesBack() throws IOException {
    Path source = Programs.source("recordings/sprawl.c");
    Path plugin = Programs.source("c/plugin.c");
    Programs.shell(
        project(),
        """
        mkdir real; ln -s real linked; cp "$1" "$2" real
        cc -g -o sprawl linked/sprawl.c
        cc -g -shared -fPIC -o real/plugin.so linked/plugin.c
        objcopy --only-keep-debug sprawl sprawl.debug
        objcopy --strip-debug --add-gnu-debuglink=sprawl.debug sprawl
        """,
        source,
        plugin);
    Ended ended = Recordings.record(file(), project(), "./sprawl", "linked/plugin.so");
    Trees.remove(project());
    try (Debuggee debuggee = Recordings.open(file(), source)) {
      debuggee.start();
      JsonNode hits =
          debuggee.client.ask(
              "hits",
              "source",
              DapClient.map("path", project().resolve("linked/sprawl.c").toString()),
              "line",
              debuggee.line("notes"),
              "expressions",
              List.of("seen"));
      assertThat(hits.get("hits").valueStream().map(hit -> hit.at("/values/0").asText()))
          .hasSize(33)
          .containsExactlyElementsOf(ended.output().lines().toList());
      debuggee.client.ask(
          "setFunctionBreakpoints", "breakpoints", List.of(DapClient.map("name", "plugin_add")));
      assertThat(debuggee.move("reverseContinue")).isEqualTo("function breakpoint");
      assertThat(Recordings.shownSource(debuggee)).hasSameBinaryContentAs(plugin);
      assertThat(debuggee.locals()).containsValues("7", "1");
    }
  }

  /** The interpreter and its library are hidden behind empty folders as it is replayed. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "inventory.py | /usr/bin/python3 | 14 | stock['washer'] | 51 | whatis count | <class 'int'>",
        "ledger.pl | /usr/bin/perl | 25 | scalar keys %accounts | 3 | p 6 * 7 | 42",
        "cooling.m | /usr/bin/octave-cli | 24 | numel(rod.heat) | 4 | median([1 5 9]) | 5"
      })
  void itNeedsNoInterpreter(
      String name,
      String interpreter,
      int line,
      String expression,
      String value,
      String input,
      String answer)
      throws IOException {
    Recordings.assumeMounts();
    Path original = Programs.ROOT.resolve("examples").resolve(name);
    Path copy = Files.copy(original, project().resolve(name));
    Recordings.record(file(), project(), "--runtime", interpreter, name);
    Files.writeString(copy, "edited since");
    String hide =
        """
        for each in /usr/lib/python3* /usr/share/perl* /usr/share/octave /usr/lib/*/perl* /usr/lib/*/octave; do
          [ ! -d "$each" ] || mount -t tmpfs none "$each"
        done
        for each in /usr/bin/python3 /usr/bin/perl /usr/bin/octave-cli; do
          mount --bind /dev/null "$each"
        done
        exec "$@"
        """;
    List<String> command = new ArrayList<>(List.of("unshare", "--mount", "sh", "-ec", hide, "sh"));
    command.addAll(Programs.urdb("dap"));
    try (Debuggee debuggee = new Debuggee(copy, new DapClient(command, true))) {
      debuggee.client.ask("launch", "recording", file().toString());
      assertThat(
              debuggee
                  .setBreakpoints(List.of(DapClient.map("line", line)))
                  .at("/0/verified")
                  .asBoolean())
          .isTrue();
      assertThat(debuggee.start()).isEqualTo("exception");
      assertThat(debuggee.move("reverseContinue")).isEqualTo("breakpoint");
      assertThat(debuggee.line()).isEqualTo(line);
      assertThat(Recordings.shownSource(debuggee)).hasSameBinaryContentAs(original);
      assertThat(debuggee.value(expression)).isEqualTo(value);
      assertThat(debuggee.evaluate(input, "repl").get("result").asText() + debuggee.console())
          .contains(answer)
          .doesNotContain("warning", "has been changed");
      assertThat(debuggee.client.ask("why", "expression", expression).get("value").asText())
          .isEqualTo(value);
    }
  }

  @ParameterizedTest
  @MethodSource(Pythons.VERSIONS)
  void eachPythonsHelperFindsWhatItLoadsLate(String version) {
    Path source = Programs.ROOT.resolve("examples/inventory.py");
    Recordings.record(file(), folder, Pythons.assume(version), source);
    try (Debuggee debuggee = Recordings.open(file(), source)) {
      debuggee.start();
      assertThat(
              debuggee
                  .client
                  .ask("exceptionInfo", "threadId", 1)
                  .at("/details/stackTrace")
                  .asText())
          .contains("sum(stock.values())");
      assertThat(
              debuggee.evaluate("whatis stock", "repl").get("result").asText() + debuggee.console())
          .contains("<class 'dict'>");
      debuggee.setBreakpoints(List.of(DapClient.map("line", 14)));
      assertThat(debuggee.move("reverseContinue")).isEqualTo("breakpoint");
      assertThat(
              debuggee
                  .client
                  .ask("why", "expression", "count", "depth", 1)
                  .at("/change/line")
                  .asInt())
          .isEqualTo(25);
    }
  }

  @Test
  void nothingReachesTheOutsideAndItOpensTwiceAtOnce() throws IOException {
    Path source = Programs.source("python/world.py");
    Files.writeString(project().resolve("config"), "original");
    Path input = Files.writeString(folder.resolve("input"), "typed\n");
    try (CountingServer server = new CountingServer()) {
      Recordings.record(file(), project(), "--stdin", input, source, project(), server.port());
      Files.writeString(project().resolve("config"), "CHANGED!");
      byte[] before = Files.readAllBytes(file());
      try (Debuggee one = Recordings.open(file(), source);
          Debuggee other = Recordings.open(file(), source)) {
        List<String> seen = new ArrayList<>();
        for (Debuggee debuggee : List.of(one, other)) {
          debuggee.start();
          debuggee.move("restore", "name", "start");
          debuggee.breakAt("done");
          debuggee.move("continue");
          assertThat(Recordings.shownSource(debuggee)).isEqualTo(source);
          seen.add(debuggee.value("seen"));
        }
        assertThat(seen.get(0)).contains("original").isEqualTo(seen.get(1));
        String written = project().resolve("written").toString();
        assertThat(
                one.client.refusal(
                    "evaluate", "expression", "os.remove('" + written + "')", "context", "repl"))
            .contains("Error");
        assertThat(
                one.client.refusal(
                    "evaluate", "expression", "open('" + written + "').read()", "context", "watch"))
            .contains("FileNotFoundError", "cannot use " + written);
        assertThat(one.finish()).isZero();
      }
      assertThat(project().resolve("written")).hasContent("once");
      assertThat(project().resolve("children")).hasContent("child");
      assertThat(server.requests()).isOne();
      assertThat(file()).hasBinaryContent(before);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"fork", "subprocess"})
  void aCrashLeadsBackIntoTheWorkerThatFailed(String way) {
    Path source = Programs.source("processes/pool.py");
    Ended ended =
        Recordings.record(file(), folder, "sh", "-c", "/usr/bin/python3 \"$0\" " + way, source);
    try (Debuggee debuggee = Recordings.open(file(), source)) {
      assertThat(debuggee.start()).isEqualTo("exception");
      debuggee.setBreakpoints(
          List.of(DapClient.map("line", debuggee.line("starts"), "condition", "item == 3")));
      assertThat(debuggee.move("reverseContinue")).isEqualTo("breakpoint");
      assertThat(debuggee.thread()).isGreaterThan(1000);
      debuggee.move("next");
      assertThat(debuggee.value("divisor")).isEqualTo("0");
      assertThat(debuggee.finish()).isEqualTo(ended.status()).isOne();
    }
  }

  @Test
  void aCheckoutThatIsElsewhereHereIsShownAndTakesBreakpoints() throws IOException {
    Path original = Programs.ROOT.resolve("examples/inventory.py");
    Files.copy(original, project().resolve("inventory.py"));
    Recordings.record(file(), project(), "inventory.py");
    Path moved = Files.move(project(), folder.resolve("moved"));
    try (Debuggee debuggee =
        Recordings.open(file(), moved.resolve("inventory.py"), "cwd", moved.toString())) {
      debuggee.start();
      assertThat(Recordings.shownSource(debuggee)).isEqualTo(debuggee.source);
      debuggee.setBreakpoints(List.of(DapClient.map("line", 14)));
      assertThat(debuggee.move("reverseContinue")).isEqualTo("breakpoint");
    }
  }

  @Test
  void aProgramThatWasBuiltAgainInTheRunIsNeverShownByItsOtherBuild() throws IOException {
    Programs.shell(
        project(),
        """
        printf 'int main(void) {\\n  return 0;\\n}\\n' >first.c
        printf 'int second = 5;\\nint main(void) {\\n  return second;\\n}\\n' >second.c
        """);
    Ended ended =
        Recordings.record(
            file(),
            project(),
            "sh",
            "-c",
            "cc -g first.c; ./a.out; cc -g second.c; ./a.out; rm a.out *.c");
    assertThat(ended.error()).contains("is left out", "a.out was built again");
    try (Debuggee debuggee = Recordings.open(file(), folder)) {
      debuggee.start();
      assertThat(debuggee.value("second")).isEqualTo("5");
      assertThat(Recordings.shownSource(debuggee)).content().startsWith("int second");
      assertThat(debuggee.console()).contains("was built again");
    }
  }

  @Test
  void compareOpensTwoAndTheTerminalOne() throws IOException {
    for (String name : List.of("good", "bad")) {
      String step = name.equals("good") ? "i" : "i + (i == 3)";
      Path source =
          Files.writeString(
              project().resolve(name + ".py"),
              "total = 0\nfor i in range(6):\n    total += " + step + "\n");
      Recordings.record(folder.resolve(name), project(), source);
      Files.delete(source);
    }
    assertThat(
            Recordings.run(Programs.urdb("compare", "-e", "total", "../good", "../bad"), project())
                .output())
        .contains(
            "\ngood.py:3 in <module>: total = 6", "\nbad.py:3 in <module>: total = 7", "(i == 3)");
    assertThat(
            Programs.run(
                Programs.urdb("replay", folder.resolve("bad").toString()),
                "break bad.py:3 if i == 4\nrestart\nrc\nprint total * 100\nlist "
                    + project()
                    + "/bad.py:1\n"))
        .contains("executable code", "The recording ends here", "700", "total = 0");
  }
}
