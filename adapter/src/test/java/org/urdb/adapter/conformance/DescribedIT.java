package org.urdb.adapter.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.urdb.adapter.support.Debuggee;
import org.urdb.adapter.support.Described;
import org.urdb.adapter.support.Dialect;
import org.urdb.adapter.support.Programs;

/**
 * The contract, for every description. The stops that the walks rest on are first checked against
 * the debugger's own forward run. -Durdb.personality and -Durdb.conformance name another.
 */
class DescribedIT {
  private static final int MOVES = Integer.getInteger("urdb.moves", 40);
  private static final long SEED = Long.getLong("urdb.seed", 1);
  private static final Optional<String> OWN =
      Optional.ofNullable(System.getProperty("urdb.personality"));

  static Stream<Described> descriptions() {
    return OWN.map(file -> Stream.of(new Described(file, "", "", "")))
        .orElseGet(() -> Stream.concat(Described.all(), Stream.of(Described.PYTHON)));
  }

  @ParameterizedTest
  @MethodSource("descriptions")
  void walksAsItsDebuggerSteps(Described described, @TempDir Path folder) {
    boolean isSlow = described.equals(Described.OCTAVE);
    Path source =
        Programs.source(
            System.getProperty(
                "urdb.conformance", described.program(isSlow ? "stepwise" : "conformance")));
    Stream<Object> keys =
        OWN.map(file -> Stream.<Object>of("personalityFile", file))
            .orElseGet(described.keys()::stream);
    Object[] launch = Stream.concat(keys, Stream.of("stopOnEntry", true)).toArray();
    Dialect dialect = Dialect.of(source).atPrompt();
    try (Debuggee debuggee = Debuggee.launch(source.toString(), launch)) {
      Trace trace = Trace.record(debuggee, dialect);
      assertThat(trace.end()).isGreaterThan(50);
      if (OWN.isEmpty()) {
        assertThat(stopsOf(trace)).isEqualTo(ownStops(described, source, folder));
      }
      for (boolean fromTheEnd : List.of(false, true)) {
        // With few checkpoints, copies have to repeat the walk's continues.
        Stream<Object> budget = Stream.of("checkpointMemoryMb", fromTheEnd ? 4096 : 1);
        debuggee.restart(Stream.concat(Stream.of(launch), budget).toArray());
        long printed = debuggee.output().lines().count();
        RandomWalk walk = new RandomWalk(debuggee, trace, dialect, SEED + (fromTheEnd ? 1 : 0));
        if (fromTheEnd) {
          walk.resume();
        }
        walk.walk(isSlow ? MOVES / 2 : MOVES);
        debuggee.setBreakpoints(List.of());
        debuggee.move("restore", "name", "present");
        if (!debuggee.stack().get(0).startsWith("<end of program>")) {
          assertThat(debuggee.move("continue")).isEqualTo("exit");
        }
        assertThat(debuggee.output().lines().count()).isEqualTo(printed + 1);
      }
      assertThat(debuggee.finish()).isZero();
      // Octave reads the clock at each prompt.
      assertThat(debuggee.console().replaceAll(isSlow ? ".*the clock was read.*" : "", ""))
          .doesNotContain("Re-execution differed");
    }
  }

  private static List<String> stopsOf(Trace trace) {
    return trace.stops().stream()
        .map(Trace.Stop::sight)
        .map(
            each ->
                "stop %d %s"
                    .formatted(each.line(), each.state().matches("\\d+") ? each.state() : "-"))
        .toList();
  }

  private static List<String> ownStops(Described described, Path source, Path folder) {
    return Programs.shell(
            folder,
            "\"$@\"",
            Programs.source("oracles/ask_prompt.sh"),
            described.debugger(),
            described.runtime(),
            source)
        .lines()
        .filter(line -> line.startsWith("stop "))
        .toList();
  }
}
