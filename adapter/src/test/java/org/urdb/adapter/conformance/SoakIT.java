package org.urdb.adapter.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.urdb.adapter.support.Debuggee;
import org.urdb.adapter.support.Dialect;
import org.urdb.adapter.support.Programs;

/** A long random walk lands rightly each time, and the adapter holds no more at its end. */
@EnabledIfSystemProperty(
    named = "urdb.soak",
    matches = "\\d+",
    disabledReason = "It takes many minutes. Ask for it with -Durdb.soak=5000")
@Execution(ExecutionMode.SAME_THREAD)
class SoakIT {
  /** For each checkpoint the adapter has a socket, a selector and a buffer. */
  private static final int DESCRIPTORS_PER_PROCESS = 3;

  private static final int BYTES_PER_PROCESS = 20_000;

  private static final int MOST_CHECKPOINTS = 150;

  /** Room for the undo list, the marks and the names of lately visited stops. */
  private static final int BYTES_PER_MOVE = 150;

  /** For copies and threads that are just ending. */
  private static final int SLACK = 4;

  private record Holdings(long heapBytes, int descriptors, int threads, long processes) {
    static Holdings of(ProcessHandle adapter) {
      String jcmd = Path.of(System.getProperty("java.home"), "bin/jcmd").toString();
      String liveObjects =
          Programs.run(List.of(jcmd, Long.toString(adapter.pid()), "GC.class_histogram"), "");
      return new Holdings(
          Long.parseLong(liveObjects.strip().replaceFirst("(?s).*\\s", "")),
          count(adapter, "fd"),
          count(adapter, "task"),
          adapter.descendants().count());
    }

    private static int count(ProcessHandle process, String folder) {
      return Path.of("/proc/" + process.pid(), folder).toFile().list().length;
    }

    long otherHeapBytes() {
      return heapBytes - BYTES_PER_PROCESS * processes;
    }

    long otherDescriptors() {
      return descriptors - DESCRIPTORS_PER_PROCESS * processes;
    }
  }

  /** -Durdb.conformance=FILE chooses one program. */
  static Stream<String> programs() {
    return System.getProperty("urdb.conformance") == null
        ? Stream.concat(Stream.of("matlab/conformance.m"), ConformanceIT.programs())
        : ConformanceIT.programs();
  }

  @ParameterizedTest
  @MethodSource("programs")
  void staysRightAndFlat(String program) {
    int moves = Integer.getInteger("urdb.soak");
    Dialect dialect = Dialect.of(Programs.source(program));
    Trace trace;
    try (Debuggee debuggee = Debuggee.launch(program, "stopOnEntry", true)) {
      trace = Trace.record(debuggee, dialect);
    }
    try (Debuggee debuggee = Debuggee.launch(program, "stopOnEntry", true)) {
      debuggee.start();
      RandomWalk walk = new RandomWalk(debuggee, trace, dialect, Long.getLong("urdb.seed", 1));
      walk.walk(moves / 5);
      Holdings early = Holdings.of(debuggee.client.process());
      walk.walk(moves - moves / 5);
      Holdings late = Holdings.of(debuggee.client.process());
      System.out.printf("%s: early %s, late %s%n", program, early, late);

      assertThat(late.otherHeapBytes() - early.otherHeapBytes())
          .isLessThan((long) BYTES_PER_MOVE * moves);
      assertThat(late.otherDescriptors())
          .isLessThanOrEqualTo(early.otherDescriptors() + DESCRIPTORS_PER_PROCESS * SLACK);
      assertThat(late.threads()).isLessThanOrEqualTo(early.threads() + SLACK);
      assertThat(late.processes()).isLessThanOrEqualTo(MOST_CHECKPOINTS + 2 * SLACK);
      assertThat(debuggee.finish()).isZero();
      assertThat(debuggee.output().lines()).hasSize(1);
    }
  }
}
