package org.urdb.adapter.dmtcp;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardWatchEventKinds;
import java.nio.file.WatchService;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.urdb.adapter.support.DapClient;
import org.urdb.adapter.support.Debuggee;
import org.urdb.adapter.support.Programs;
import org.urdb.adapter.support.Releases;
import org.urdb.agent.Trees;

/** A debug session outlives its adapter. */
class SavedSessionIT {
  @TempDir Path folder;

  @BeforeEach
  void needsDmtcp() {
    UnderDmtcp.assumePresent();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "python/conformance.py",
        "c/conformance.c",
        "perl/conformance.pl",
        "octave/conformance.m"
      })
  void resumesFromAnotherFolderAfterAKill(String program) throws IOException {
    List<List<String>> stacks = new ArrayList<>();
    String state;
    try (Debuggee debuggee = UnderDmtcp.launch(program, "stopOnEntry", true)) {
      debuggee.start();
      for (int i = 0; i < 20; i++) {
        stacks.add(debuggee.stack());
        debuggee.move("stepIn");
      }
      debuggee.client.ask("checkpoint", "name", "twenty");
      state = debuggee.variable("state");
      assertThat(debuggee.move("continue")).isEqualTo("exit");
      debuggee.move("undo");
      assertThat(
              debuggee
                  .client
                  .ask("saveSession", "path", folder.resolve("first").toString())
                  .get("description")
                  .asText())
          .contains("executable code");
      kill(debuggee);
    }
    Path moved = Files.move(folder.resolve("first"), folder.resolve("it's $moved"));
    try (Debuggee debuggee = resume(program, moved)) {
      assertThat(debuggee.variable("state")).as(debuggee.console()).isEqualTo(state);
      debuggee.move("reverseStepIn");
      assertThat(debuggee.stack()).isEqualTo(stacks.get(19));
      debuggee.move("restore", "name", "present");
      assertThat(debuggee.move("stepBack")).as(debuggee.console()).isEqualTo("step");
      debuggee.client.ask("saveSession", "path", moved.toString());
    }
    try (Debuggee debuggee = resume(program, moved)) {
      debuggee.move("restore", "name", "twenty");
      assertThat(debuggee.variable("state")).as(debuggee.console()).isEqualTo(state);
      assertThat(debuggee.finish()).isZero();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"python/jumps.py", "c/jumps.c", "perl/jumps.pl", "octave/jumps.m"})
  void opensFormat1(String program) {
    Path source = Programs.source(program);
    List<String> command = new ArrayList<>(Releases.launcher(Releases.SAVES_FORMAT_1));
    command.addAll(List.of("--checkpoints", "dmtcp", Programs.runnable(source).toString()));
    Path saved = folder.resolve("saved");
    Programs.run(command, "continue\nsave " + saved + "\n");
    assertThat(Programs.read(saved.resolve("manifest.json"))).containsPattern("format\" ?: ?1");
    List<String> expected;
    try (Debuggee debuggee = Debuggee.launch(program)) {
      debuggee.start();
      expected = lastSights(debuggee);
    }
    for (int round = 0; round < 2; round++) {
      try (Debuggee debuggee = resume(program, saved)) {
        assertThat(lastSights(debuggee)).as(debuggee.console()).isEqualTo(expected);
        debuggee.move("restore", "name", "present");
        debuggee.client.ask("saveSession", "path", saved.toString());
      }
    }
  }

  @Test
  void aProgramOfFormat1GoesOnToLoadALibrary() {
    Path plugin = Programs.source("c/plugin.c");
    List<String> command = new ArrayList<>(Releases.launcher(Releases.SAVES_FORMAT_1));
    command.addAll(
        List.of(
            "--checkpoints",
            "dmtcp",
            Programs.runnable(Programs.source("c/plugin_host.c")).toString(),
            Programs.runnable(plugin, "-shared", "-fPIC").toString()));
    Path saved = folder.resolve("saved");
    Programs.run(command, "next\nsave " + saved + "\n");
    try (Debuggee debuggee = resume("c/plugin_host.c", saved)) {
      assertThat(debuggee.move("continue")).as(debuggee.console()).isEqualTo("exit");
      debuggee.setBreakpoints(plugin, List.of(Map.of("line", Programs.line(plugin, "add"))));
      for (String one : List.of("21", "0")) {
        debuggee.move("reverseContinue");
        assertThat(debuggee.locals()).as(debuggee.console()).containsEntry("one", one);
      }
    }
  }

  private static List<String> lastSights(Debuggee debuggee) {
    debuggee.breakAt("saved");
    List<String> sights = new ArrayList<>();
    for (String move : List.of("reverseContinue", "reverseContinue", "reverseStepOut")) {
      sights.add(debuggee.move(move) + debuggee.stack() + debuggee.variable("state"));
    }
    Object source = Map.of("path", debuggee.source.toString());
    List<String> state = List.of(debuggee.spelled("state"));
    JsonNode hits =
        debuggee.client.ask(
            "hits",
            "source",
            source,
            "line",
            debuggee.line("saved"),
            "expressions",
            state,
            "count",
            3);
    sights.add(hits.get("total") + " " + hits.findValues("values"));
    return sights;
  }

  @Test
  void aKillDuringASaveLeavesTheEarlierOneWhole() throws IOException, InterruptedException {
    Path saved = folder.resolve("saved");
    List<List<String>> stacks = new ArrayList<>();
    try (Debuggee debuggee = UnderDmtcp.launch("python/conformance.py", "stopOnEntry", true);
        WatchService watcher = saved.getFileSystem().newWatchService()) {
      debuggee.start();
      debuggee.move("next");
      stacks.add(debuggee.stack());
      debuggee.client.ask("saveSession", "path", saved.toString());
      debuggee.move("next");
      stacks.add(debuggee.stack());
      saved.register(watcher, StandardWatchEventKinds.ENTRY_CREATE);
      debuggee.client.send("saveSession", "path", saved.toString());
      assertThat(watcher.poll(60, TimeUnit.SECONDS)).isNotNull();
      kill(debuggee);
    }
    boolean cutShort = saved.toFile().list().length == 3;
    String printed = Programs.run(Programs.urdb("resume", saved.toString()), "reverse-next\n");
    assertThat(printed)
        .startsWith(
            "in <module> at conformance.py:"
                + stacks.get(cutShort ? 0 : 1).get(0).replaceFirst(".*:", ""))
        .contains("(in the past)");
  }

  @Test
  void whatHasChangedIsRefusedByName() throws IOException {
    Path program = Files.copy(Programs.source("python/sets.py"), folder.resolve("program.py"));
    Path saved = folder.resolve("saved");
    Programs.run(
        Programs.urdb("--checkpoints", "dmtcp", program.toString()), "next\nsave " + saved + "\n");
    Path image =
        Trees.files(saved).stream()
            .filter(file -> file.toString().endsWith(".dmtcp"))
            .findFirst()
            .orElseThrow();
    for (Path file : List.of(program, image)) {
      byte[] original = Files.readAllBytes(file);
      byte[] changed = original.clone();
      changed[changed.length / 2] ^= 1;
      Files.write(file, changed);
      assertThat(Programs.run(Programs.urdb("resume", saved.toString()), "", 1))
          .contains(file + (file.equals(image) ? " is damaged" : " has changed"));
      Files.write(file, original);
    }
  }

  private static Debuggee resume(String program, Path saved) {
    Debuggee debuggee = Debuggee.of(program);
    debuggee.client.ask("launch", "resume", saved.toString());
    debuggee.start();
    return debuggee;
  }

  private static void kill(Debuggee debuggee) {
    List<ProcessHandle> all =
        Stream.concat(Stream.of(debuggee.client.process()), debuggee.client.process().descendants())
            .toList();
    all.forEach(ProcessHandle::destroyForcibly);
    DapClient.awaitEnd(all);
  }
}
