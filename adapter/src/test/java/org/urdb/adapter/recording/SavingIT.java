package org.urdb.adapter.recording;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.urdb.adapter.support.DapClient;
import org.urdb.adapter.support.Debuggee;
import org.urdb.adapter.support.Programs;
import org.urdb.adapter.support.Recordings;

/** {@code save} on the live engine writes a recording. */
class SavingIT {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"python/conformance.py", "c/conformance.c"})
  void aSaveHasThePastTheEditsTheMarksAndTheBreakpoints(String program) throws IOException {
    Path original = Programs.source(program);
    Path source = Files.copy(original, folder.resolve(original.getFileName()));
    Path file = folder.resolve("saved");
    int line = Programs.lines(source, "first").get(0);
    List<String> atMark;
    List<String> atPresent;
    try (Debuggee live = Debuggee.launch(source.toString(), "stopOnEntry", true)) {
      live.start();
      IntStream.range(0, 25).forEach(any -> live.move("stepIn"));
      live.client.ask("checkpoint", "name", "mine");
      atMark = sightOf(live);
      live.move("stepIn");
      live.evaluate(program.endsWith(".c") ? "state = 4242" : "globals()['state'] = 4242", "repl");
      live.move("stepIn");
      atPresent = sightOf(live);
      live.setBreakpoints(List.of(DapClient.map("line", line, "condition", "1 > 0")));
      live.move("restore", "name", "mine");
      Files.writeString(source, "edited before the save");
      assertThat(
              live.client.ask("saveSession", "path", file.toString()).get("description").asText())
          .contains("executable code", "memory, environment and input");
      assertThat(live.client.refusal("saveSession", "path", source.toString()))
          .contains("no recording");
      assertThat(live.finish()).isZero();
    }
    for (String mark : List.of("saved", "again")) {
      try (Debuggee replay = Recordings.open(file, original)) {
        JsonNode added = replay.client.event("breakpoint").get("body");
        assertThat(added.get("reason").asText()).isEqualTo("new");
        assertThat(added.at("/breakpoint/line").asInt()).isEqualTo(line);
        replay.start();
        assertThat(sightOf(replay)).isEqualTo(atPresent);
        assertThat(Recordings.shownSource(replay)).hasSameBinaryContentAs(original);
        assertThat(replay.move("continue")).isEqualTo("exit");
        assertThat(replay.move("reverseContinue")).isEqualTo("breakpoint");
        for (String name : List.of("mine", mark)) {
          replay.move("restore", "name", name);
          assertThat(sightOf(replay)).isEqualTo(atMark);
        }
        replay.client.ask("checkpoint", "name", "again");
        replay.client.ask("saveSession", "path", file.toString());
      }
    }
  }

  /** Under a debugger both builds are at the same address. */
  @Test
  void eachBuildOfALibraryRunsAsItselfAndOnlyTheLastIsSaved() {
    Path plugin = Programs.source("c/plugin.c");
    String script =
        """
        cc -g -shared -fPIC -O1 -o plugin.so "$0" && "$1" ./plugin.so &&
          cc -g -shared -fPIC -o plugin.so "$0" && "$1" ./plugin.so
        """;
    Path host = Programs.runnable(Programs.source("c/plugin_host.c"));
    Path file = folder.resolve("saved");
    try (Debuggee live =
        Debuggee.of("c/plugin.c")
            .launching(
                "program",
                "sh",
                "args",
                List.of("-c", script, plugin.toString(), host.toString()),
                "cwd",
                folder.toString())) {
      assertThat(live.start()).isEqualTo("exit");
      assertThat(
              live.client.ask("saveSession", "path", file.toString()).get("description").asText())
          .containsOnlyOnce("plugin.so was built again");
      assertThat(live.finish()).isZero();
    }
    try (Debuggee replay = Recordings.open(file, plugin)) {
      replay.start();
      replay.breakAt("add");
      assertThat(replay.move("reverseContinue")).isEqualTo("breakpoint");
      assertThat(replay.value("one + other")).isEqualTo("42");
    }
  }

  private static List<String> sightOf(Debuggee debuggee) {
    return Stream.concat(debuggee.stack().stream(), Stream.of(debuggee.value("state"))).toList();
  }
}
