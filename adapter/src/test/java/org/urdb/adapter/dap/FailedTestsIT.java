package org.urdb.adapter.dap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.urdb.adapter.support.DapClient.map;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.urdb.adapter.support.Debuggee;
import org.urdb.adapter.support.Programs;
import org.urdb.adapter.support.Pythons;

/** Each program has failures that are expected, which must not stop it, and some that are not. */
class FailedTestsIT {
  private static final String PYTEST = "/usr/bin/python3";

  @Test
  void pytestStopsAtEachFailureWithItsPast() {
    try (Debuggee tests = underPytest("tests/with_pytest.py")) {
      assertThat(tests.start()).isEqualTo("exception");
      tests.assertAt("assertion");
      assertThat(tests.console()).contains("assert 20 == 25", "in test_total at with_pytest.py:");
      assertThat(
              tests.client.ask("exceptionInfo", "threadId", 1).at("/details/stackTrace").asText())
          .contains("in test_total")
          .doesNotContain("pluggy");
      tests.reverseWatch("amount");
      tests.move("stepBack");
      assertThat(tests.stack().get(0))
          .isEqualTo("total:" + Programs.line(Programs.source("tests/cart.py"), "fault"));
      assertThat(failuresFromHere(tests))
          .containsExactly(
              "test_total AssertionError", "share ZeroDivisionError", "unready OSError");
    }
  }

  @ParameterizedTest
  @MethodSource(Pythons.VERSIONS)
  void unittestStopsBeforeTearDown(String version) {
    try (Debuggee tests =
        Debuggee.launch(
            "tests/with_unittest.py",
            "runtimeExecutable",
            Pythons.assume(version),
            "env",
            map("NO_COLOR", "1"))) {
      tests.start();
      tests.assertAt("assertion");
      assertThat(tests.value("self.state")).isEqualTo("'set up'");
      assertThat(failuresFromHere(tests))
          .containsExactly(
              "share ZeroDivisionError", "test_each AssertionError", "setUpClass OSError");
      assertThat(tests.output()).contains("failures=2, errors=2, skipped=1, expected failures=1");
    }
  }

  @Test
  void aCaseOfUnittestStopsOnceUnderPytest() {
    try (Debuggee tests = underPytest("tests/with_unittest.py", "-k", "not Parts")) {
      tests.start();
      tests.assertAt("assertion");
      assertThat(tests.value("self.state")).isEqualTo("'set up'");
      assertThat(failuresFromHere(tests))
          .containsExactly("share ZeroDivisionError", "setUpClass OSError");
    }
  }

  @Test
  void aTestFileThatCannotBeImportedStopsAtItsImport(@TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(folder.resolve("test_broken.py"), "x = 1\nimport no_such_module\n");
    try (Debuggee tests = underPytest(file.toString())) {
      assertThat(tests.start()).isEqualTo("exception");
      assertThat(tests.stack()).containsExactly("<module>:2");
    }
    try (Debuggee tests =
        Debuggee.launch(file.toString(), "module", "unittest", "cwd", folder.toString())) {
      assertThat(tests.start()).isEqualTo("exception");
      assertThat(tests.stack()).containsExactly("<module>:2");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"with_test_more.pl", "with_googletest.cpp"})
  void aFailedCheckStopsOnItsLineOnEveryVisit(String name) {
    try (Debuggee tests = checking(name)) {
      assertThat(tests.start()).isEqualTo("exception");
      tests.assertAt("assertion");
      assertThat(tests.stop().get("text").asText()).contains("20", "25");
      assertThat(tests.variable("amount")).isEqualTo("20");
      tests.move("restore", "name", "start");
      for (String tag : List.of("assertion", "subtest")) {
        assertThat(tests.move("continue")).isEqualTo("exception");
        tests.assertAt(tag);
      }
      assertThat(tests.move("continue")).isEqualTo("exit");
      assertThat(tests.finish()).isNotZero();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"with_unittest.py", "with_test_more.pl", "with_googletest.cpp"})
  void aFailureThatWasPassedCanStillBeStoppedAt(String name) {
    try (Debuggee tests = checking(name)) {
      tests.client.ask("setExceptionBreakpoints", "filters", List.of("uncaught"));
      assertThat(tests.start()).isEqualTo("exit");
      tests.client.ask("setExceptionBreakpoints", "filters", List.of("tests"));
      tests.move("restore", "name", "start");
      assertThat(tests.move("continue")).isEqualTo("exception");
      tests.assertAt("assertion");
      assertThat(tests.move("continue")).isEqualTo("exception");
      assertThat(tests.line()).isNotEqualTo(tests.line("assertion"));
    }
  }

  @Test
  void anExceptionThatLeavesAGoogleTestIsOneStepBack() {
    try (Debuggee tests =
        checking(
            "with_googletest.cpp", "--gtest_filter=*Throws", "--gtest_also_run_disabled_tests")) {
      assertThat(tests.start()).isEqualTo("exception");
      assertThat(tests.console()).contains("\"unexpected\"", "Step back");
      tests.move("reverseStepIn");
      tests.assertAt("throws");
    }
  }

  /** As CMake's FetchContent builds it. */
  @Test
  void googleTestsOwnSourcesMakeNoStops() {
    Path sources = Path.of("/usr/src/googletest/googletest");
    Path source = Programs.source("tests/with_googletest.cpp");
    Path program = Programs.runnable(source, "-I" + sources, sources + "/src/gtest-all.cc");
    try (Debuggee tests = Debuggee.launch(source.toString(), "program", program.toString())) {
      assertThat(tests.start()).isEqualTo("exception");
      assertThat(tests.stack())
          .hasSize(2)
          .startsWith("Cart_Total_Test::TestBody:" + tests.line("assertion"));
    }
  }

  private static Debuggee checking(String name, String... arguments) {
    Path source = Programs.source("tests/" + name);
    return Debuggee.launch(
        source.toString(),
        "program",
        Programs.runnable(source, "-lgtest").toString(),
        "args",
        List.of(arguments));
  }

  private static Debuggee underPytest(String file, String... more) {
    List<String> arguments =
        new ArrayList<>(List.of("-p", "no:cacheprovider", Programs.source(file).toString()));
    arguments.addAll(List.of(more));
    return Debuggee.launch(
        file,
        "module",
        "pytest",
        "args",
        arguments,
        "runtimeExecutable",
        PYTEST,
        "env",
        map("PYTHONDONTWRITEBYTECODE", "1"));
  }

  /** The function and the error of each, up to the end. */
  private static List<String> failuresFromHere(Debuggee tests) {
    List<String> failures = new ArrayList<>();
    while (tests.move("continue").equals("exception")) {
      failures.add(
          tests.frames().get(0).get("name").asText()
              + " "
              + tests.stop().get("text").asText().split(":", -1)[0]);
    }
    return failures;
  }
}
