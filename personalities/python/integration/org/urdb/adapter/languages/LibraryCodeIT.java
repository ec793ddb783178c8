package org.urdb.adapter.languages;

import static org.assertj.core.api.Assertions.assertThat;
import static org.urdb.adapter.support.DapClient.map;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.urdb.adapter.support.Debuggee;
import org.urdb.adapter.support.Pythons;

/** Python's library code runs with few events or none. No stop and no pause is lost to that. */
class LibraryCodeIT {
  @ParameterizedTest
  @MethodSource(Pythons.VERSIONS)
  void callsBackToEveryStopAndPausesInASilentLoop(String version) {
    String python = Pythons.assume(version);
    try (Debuggee debuggee =
        Debuggee.launch(
            "python/called_back.py", "runtimeExecutable", python, "args", List.of("spin"))) {
      debuggee.client.ask("configurationDone");
      debuggee.client.awaitPrinted("stdout", "is busy");
      debuggee.client.ask("pause", "threadId", 1);
      assertThat(debuggee.awaitStop()).isEqualTo("pause");
      debuggee.assertAt("spin");
      debuggee.evaluate("flags.clear()", "repl");
      assertThat(debuggee.move("continue")).isEqualTo("exit");

      int calls = Integer.parseInt(debuggee.output().lines().toList().get(1));
      Object source = map("path", debuggee.source.toString());
      var hits = debuggee.client.ask("hits", "source", source, "line", debuggee.line("note"));
      assertThat(hits.get("total").asInt()).isEqualTo(calls);
      debuggee.breakAt("note");
      debuggee.move("reverseContinue");
      assertThat(debuggee.value("calls")).isEqualTo(Integer.toString(calls - 1));
      assertThat(debuggee.console()).isEmpty();
    }
  }
}
