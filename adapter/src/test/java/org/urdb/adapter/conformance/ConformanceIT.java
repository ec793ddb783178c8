package org.urdb.adapter.conformance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.urdb.adapter.dmtcp.UnderDmtcp;
import org.urdb.adapter.support.Debuggee;
import org.urdb.adapter.support.Dialect;
import org.urdb.adapter.support.Programs;
import org.urdb.adapter.support.Pythons;
import org.urdb.adapter.support.Recordings;
import org.urdb.adapter.support.Schema;

/** The contract, for every personality. -Durdb.conformance=FILE points it at another program. */
class ConformanceIT {
  private static final int MOVES = Integer.getInteger("urdb.moves", 40);

  /** Each move there takes several restarts. */
  private static final int MOVES_UNDER_DMTCP = Integer.getInteger("urdb.moves", 15);

  private static final long SEED = Long.getLong("urdb.seed", 1);
  private static final Map<List<Object>, Trace> TRACES = new ConcurrentHashMap<>();

  static Stream<String> programs() {
    return Optional.ofNullable(System.getProperty("urdb.conformance"))
        .map(Stream::of)
        .orElseGet(
            () ->
                Stream.of(
                    "python/conformance.py",
                    "c/conformance.c",
                    "c/conformance.cpp",
                    "perl/conformance.pl",
                    "octave/conformance.m"));
  }

  @ParameterizedTest
  @MethodSource("programs")
  void walksFromTheStart(String program) {
    walk(program, SEED, false, List.of());
  }

  @ParameterizedTest
  @MethodSource("programs")
  void walksInAStretchCrossedByOneContinue(String program) {
    walk(program, SEED + 1, true, List.of());
  }

  @ParameterizedTest
  @MethodSource("programs")
  void walksWithDenseCheckpoints(String program) {
    walk(program, SEED + 2, true, List.of(), "checkpointIntervalMs", 1);
  }

  @ParameterizedTest
  @MethodSource("programs")
  void walksWithATinyBudget(String program) {
    // A new condition at the present pins a checkpoint, and one of Octave's is over this budget.
    boolean fromTheEnd = program.endsWith(".m");
    walk(
        program,
        SEED + 3,
        fromTheEnd,
        List.of(),
        "checkpointIntervalMs",
        1,
        "checkpointMemoryMb",
        1);
  }

  @ParameterizedTest
  @MethodSource("programs")
  void walksUnderDmtcp(String program) {
    UnderDmtcp.assumePresent();
    walk(program, SEED + 6, true, List.of(), "checkpoints", "dmtcp");
  }

  @ParameterizedTest
  @MethodSource("programs")
  void walksInARecording(String program, @TempDir Path folder) {
    Path source = Programs.source(program);
    Path file = folder.resolve("run.urdb");
    assertThat(Recordings.record(file, folder, Programs.runnable(source)).status()).isZero();
    Trace trace = traceOf(program, List.of());
    try (Debuggee debuggee = Recordings.open(file, source)) {
      assertThat(debuggee.start()).isEqualTo("exit");
      new RandomWalk(debuggee, trace, Dialect.of(source), SEED + 8).fromTheEnd().walk(MOVES);
      assertThat(debuggee.finish()).isZero();
      assertThat(debuggee.output()).isEmpty();
      assertThat(debuggee.console()).doesNotContain("Re-execution differed");
    }
  }

  /** It has no checkpoints to vary. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void walksInMatlabsRecord(boolean fromTheEnd) {
    walk("matlab/conformance.m", SEED + 7, fromTheEnd, List.of());
  }

  @ParameterizedTest
  @MethodSource(Pythons.VERSIONS)
  void walksOnEachPython(String version) {
    walk(
        "python/conformance.py",
        SEED + 4,
        false,
        List.of("runtimeExecutable", Pythons.assume(version)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"-gdwarf-4 -no-pie -fno-pie", "-fstack-protector-all -fcf-protection -gz"})
  void walksWithOtherCompilerFlags(String flags) {
    Path executable = Programs.runnable(Programs.source("c/conformance.c"), flags.split(" "));
    walk("c/conformance.c", SEED + 5, true, List.of("program", executable.toString()));
  }

  @Test
  void theSchemaRejectsABadMessage() throws IOException {
    assumeTrue(
        Schema.isPresent(),
        "The protocol's schema is not here, so no message is checked against it");
    assertThat(
            Schema.violations(
                new ObjectMapper()
                    .readTree(
                        "{\"seq\": 1, \"type\": \"event\", \"event\": \"stopped\", \"body\": {}}")))
        .isNotEmpty();
  }

  private static Object[] keysOf(List<Object> variant) {
    return Stream.concat(variant.stream(), Stream.of("stopOnEntry", true)).toArray();
  }

  private static Trace traceOf(String program, List<Object> variant) {
    Trace trace =
        TRACES.computeIfAbsent(
            List.of(program, variant),
            any -> {
              try (Debuggee debuggee = Debuggee.launch(program, keysOf(variant))) {
                return Trace.record(debuggee, Dialect.of(debuggee.source));
              }
            });
    assertThat(trace.end()).isGreaterThan(80);
    return trace;
  }

  private static void walk(
      String program, long seed, boolean fromTheEnd, List<Object> variant, Object... limits) {
    Dialect dialect = Dialect.of(Programs.source(program));
    Object[] keys = keysOf(variant);
    Trace trace = traceOf(program, variant);
    try (Debuggee debuggee =
        Debuggee.launch(program, Stream.concat(Stream.of(keys), Stream.of(limits)).toArray())) {
      debuggee.start();
      RandomWalk walk = new RandomWalk(debuggee, trace, dialect, seed);
      if (fromTheEnd) {
        walk.resume();
      }
      walk.walk(List.of(limits).contains("dmtcp") ? MOVES_UNDER_DMTCP : MOVES);
      assertThat(debuggee.finish()).isZero();
      assertThat(debuggee.output().lines()).hasSize(1);
      assertThat(debuggee.console()).doesNotContain("Re-execution differed");
    }
  }
}
