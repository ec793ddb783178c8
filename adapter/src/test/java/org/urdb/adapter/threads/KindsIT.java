package org.urdb.adapter.threads;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.urdb.adapter.support.Debuggee;
import org.urdb.adapter.support.Notes;
import org.urdb.adapter.support.Programs;
import org.urdb.adapter.support.Pythons;

/** Each way of using threads gives a plain run's result, and can be travelled from end to start. */
class KindsIT {
  private static final String PYTHON = "/usr/bin/python3";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "mutexes",
        "conditions",
        "spins",
        "blind_spins",
        "cancels",
        "signals",
        "input",
        "forks",
        "detached",
        "main_ends"
      })
  void ofPthreads(String kind) {
    Path program = Programs.runnable(Programs.source("threads/kinds.c"));
    String plain = Programs.run(List.of(program.toString(), kind), "");
    for (String schedule : List.of("fair", "chaos")) {
      try (Debuggee debuggee =
          Debuggee.launch("threads/kinds.c", "args", List.of(kind), "schedule", schedule)) {
        Notes.travel(debuggee, plain);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"favoured_spins, 1, 1", "spins, 664762, 3"})
  void chaosGivesEachThreadATurn(String kind, int seed, String total) {
    try (Debuggee debuggee =
        Debuggee.launch(
            "threads/kinds.c", "args", List.of(kind), "schedule", "chaos", "scheduleSeed", seed)) {
      Notes.travel(debuggee, total + "\n");
    }
  }

  @ParameterizedTest
  @CsvSource({"openmp.c, -fopenmp", "blas.c, -l:libopenblas.so.0"})
  void ofNativeLibraries(String name, String flag) {
    String program = Programs.runnable(Programs.source("threads/" + name), flag).toString();
    try (Debuggee debuggee = Debuggee.of("threads/" + name).launching("program", program)) {
      Notes.travel(debuggee, Programs.run(List.of(program), ""));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "science.py, " + PYTHON,
    "server.py, " + PYTHON,
    "callback.py, " + PYTHON,
    "workers.pl, perl",
    "transform.m, octave-cli"
  })
  void ofInterpreters(String name, String interpreter) {
    String program = Programs.source("threads/" + name).toString();
    String plain = Programs.shell(Programs.ROOT, "\"$1\" \"$2\" 2>/dev/null", interpreter, program);
    try (Debuggee debuggee = Debuggee.launch("threads/" + name, "runtimeExecutable", interpreter)) {
      Notes.travel(debuggee, plain);
    }
  }

  @ParameterizedTest
  @MethodSource(Pythons.VERSIONS)
  void thatAskForPythonsGlobalLock(String version) {
    String python = Pythons.assume(version);
    try (Debuggee debuggee = Debuggee.launch("threads/holding.py", "runtimeExecutable", python)) {
      Notes.travel(debuggee, "333\n");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"test_thread", "test_threading_local"})
  void ofPythonsOwnTests(String name) {
    String program =
        Programs.run(
                List.of(PYTHON, "-c", "import test." + name + " as it; print(it.__file__)"), "")
            .strip();
    try (Debuggee debuggee = Debuggee.launch(program, "runtimeExecutable", PYTHON)) {
      assertThat(debuggee.start()).isEqualTo("exit");
      assertThat(debuggee.move("reverseContinue")).isEqualTo("entry");
      assertThat(debuggee.move("continue")).isEqualTo("exit");
      assertThat(debuggee.console()).isEmpty();
      assertThat(debuggee.finish()).as(debuggee.output()).isZero();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"threads/many.c", "threads/many.py"})
  void aThousandAtOnce(String program) {
    try (Debuggee debuggee = Debuggee.launch(program, "args", List.of("1000"))) {
      assertThat(debuggee.start()).isEqualTo("exit");
      debuggee.breakAt("releases");
      debuggee.move("reverseContinue");
      debuggee.breakAt("arrives");
      debuggee.move("reverseContinue");
      assertThat(debuggee.client.ask("threads").get("threads")).hasSize(1001);
      assertThat(debuggee.thread()).isEqualTo(1001);
      assertThat(debuggee.finish()).isZero();
      assertThat(debuggee.output()).isEqualTo("1000 499500 Success\n");
    }
  }

  @Test
  void oneTooManyIsRefused() {
    try (Debuggee debuggee = Debuggee.launch("threads/many.c", "args", List.of("5000"))) {
      assertThat(debuggee.start()).isEqualTo("exception");
      assertThat(debuggee.stop().get("text").asText()).contains("follows 4096 threads", "EAGAIN");
      assertThat(debuggee.finish()).isZero();
      assertThat(debuggee.output()).isEqualTo("4095 8382465 Resource temporarily unavailable\n");
    }
  }
}
