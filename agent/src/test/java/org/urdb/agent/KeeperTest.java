package org.urdb.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.urdb.core.DebugException;

/** {@code -Durdb.starts} asks for more runs, which a fault of one in a thousand needs. */
class KeeperTest {
  private static final int SESSIONS = 8;
  private static final int RUNS = Integer.getInteger("urdb.starts", 500);

  /** One run's start or end must not touch the descriptors of another's. */
  @Test
  void runsThatStartAndEndSideBySideEachGetTheirOutput() throws Exception {
    ExecutorService sessions = Executors.newFixedThreadPool(SESSIONS);
    try {
      Callable<String> run = KeeperTest::echo;
      Map<String, Integer> outcomes = new HashMap<>();
      for (Future<String> outcome : sessions.invokeAll(Collections.nCopies(RUNS, run))) {
        outcomes.merge(outcome.get(), 1, Integer::sum);
      }
      assertThat(outcomes).isEqualTo(Map.of("hello\n", RUNS));
    } finally {
      sessions.shutdownNow();
    }
  }

  @Test
  void aKeeperThatCannotStartIsReportedWithItsStatus() throws IOException {
    try (SessionFolder folder = new SessionFolder();
        Keeper keeper = new Keeper(folder, new CapturedTerminal(printed -> {}, false))) {
      Files.delete(folder.path().resolve("socket"));
      assertThatThrownBy(keeper::open).hasMessageContaining("urdb-keeper ended with status 126");
    }
  }

  private static String echo() {
    StringWriter printed = new StringWriter();
    try (SessionFolder folder = new SessionFolder();
        Keeper keeper = new Keeper(folder, new CapturedTerminal(printed::write, false))) {
      keeper.open();
      keeper.start(new Start(Path.of("/"), List.of("/bin/echo", "hello"))).exit().join();
      keeper.drainOutput();
      return printed.toString();
    } catch (DebugException failure) {
      return failure.getMessage();
    }
  }
}
