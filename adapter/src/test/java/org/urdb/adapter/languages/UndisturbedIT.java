package org.urdb.adapter.languages;

import static org.assertj.core.api.Assertions.assertThat;
import static org.urdb.adapter.support.DapClient.map;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.urdb.adapter.support.Debuggee;
import org.urdb.adapter.support.Programs;
import org.urdb.adapter.support.Pythons;

/** A program that mocks, shadows or traces prints what it prints alone, and can be debugged. */
class UndisturbedIT {
  @ParameterizedTest
  @CsvSource({
    "python/mocking.py, python3",
    "perl/mocking.pl, perl",
    "octave/mocking.m, octave-cli --no-history"
  })
  void byItsMocks(String program, String interpreter) {
    try (Debuggee debuggee = Debuggee.launch(program)) {
      String total = debuggee.spelled("total");
      debuggee.setBreakpoints(
          List.of(map("line", debuggee.line("adds"), "condition", total + " == 3")));
      assertThat(debuggee.start()).as(debuggee.console()).isEqualTo("breakpoint");
      assertThat(debuggee.locals()).containsEntry(debuggee.spelled("item"), "3");
      debuggee.evaluate(total + " = 3", "repl");
      assertThat(debuggee.reverseWatch(total).get("before").asText()).isEqualTo("1");
      assertThat(debuggee.finish()).isZero();
      assertThat(debuggee.output())
          .isEqualTo(
              Programs.shell(Programs.ROOT, "$1 \"$2\" 2>/dev/null", interpreter, debuggee.source));
    }
  }

  @Test
  void byModulesThatAreNamedLikePythonsOwn(@TempDir Path folder) throws IOException {
    List<String> names = List.of("threading", "json", "typing", "ast", "pdb", "traceback");
    for (String name : names) {
      Files.writeString(folder.resolve(name + ".py"), "print('own " + name + "')\n");
    }
    Path program =
        Files.writeString(folder.resolve("main.py"), "import threading\nimport json  # @next\n");
    try (Debuggee debuggee =
        Debuggee.launch(program.toString(), "env", Map.of("PYTHONPATH", folder.toString()))) {
      debuggee.breakAt("next");
      debuggee.start();
      debuggee.evaluate("pp 6 * 7", "repl");
      assertThat(debuggee.console()).isEqualTo("42\n");
      assertThat(debuggee.move("continue")).isEqualTo("exit");
      // What is installed in this Python may import some of them as it starts.
      assertThat(debuggee.output())
          .endsWith("own json\n")
          .isEqualTo(Programs.shell(folder, "PYTHONPATH=$PWD python3 main.py 2>/dev/null"));
      assertThat(debuggee.finish()).isZero();
    }
  }

  @Test
  void orIsToldOfTheOnePerlModuleThatItCannotHave(@TempDir Path folder) throws IOException {
    Path own = Files.writeString(folder.resolve("B.pm"), "die 'loaded';\n");
    try (Debuggee debuggee =
        Debuggee.launch("perl/mocking.pl", "env", Map.of("PERL5LIB", folder.toString()))) {
      assertThat(debuggee.start()).isEqualTo("exit");
      assertThat(debuggee.output()).contains("cannot load " + own).endsWith("6 0\n");
    }
  }

  @ParameterizedTest
  @MethodSource(Pythons.VERSIONS)
  void byItsOwnTraceFunctions(String version) {
    String python = Pythons.assume(version);
    try (Debuggee debuggee = Debuggee.launch("python/tracing.py", "runtimeExecutable", python)) {
      assertThat(valuesOfI(debuggee, python)).isEqualTo("010101001");
    }
  }

  @Test
  void byCoverage() {
    String python = "/usr/bin/python3";
    try (Debuggee debuggee = Debuggee.launch("python/covered.py", "runtimeExecutable", python)) {
      assertThat(valuesOfI(debuggee, python)).isEqualTo("012");
    }
  }

  /** Runs to the end, and collects them on the way back. */
  private static String valuesOfI(Debuggee debuggee, String python) {
    assertThat(debuggee.start()).isEqualTo("exit");
    assertThat(debuggee.output())
        .isEqualTo(Programs.run(List.of(python, debuggee.source.toString()), ""));
    debuggee.breakAt("adds");
    List<String> values = new ArrayList<>();
    while (debuggee.move("reverseContinue").equals("breakpoint")) {
      values.add(0, debuggee.value("i"));
    }
    assertThat(debuggee.console()).isEmpty();
    return String.join("", values);
  }
}
