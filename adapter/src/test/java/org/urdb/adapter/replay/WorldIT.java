package org.urdb.adapter.replay;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.urdb.adapter.support.CountingServer;
import org.urdb.adapter.support.Debuggee;
import org.urdb.adapter.support.Programs;

/** A program that uses the world sees the same on every visit, and acts on it once. */
class WorldIT {
  /**
   * @param interpreter what runs it outside the debugger, if anything must
   * @param vandal an expression that would delete the file "written"
   */
  record World(String program, List<String> interpreter, String seen, String vandal) {}

  static Stream<World> worlds() {
    return Stream.of(
        new World("python/world.py", List.of("python3"), "seen", "os.remove('written')"),
        new World("c/world.c", List.of(), "seen", "(int)unlink(\"written\")"),
        new World("perl/world.pl", List.of("perl"), "@seen", "unlink 'written'"),
        new World(
            "octave/world.m", List.of("octave-cli", "--no-history"), "seen", "unlink('written')"));
  }

  @ParameterizedTest
  @MethodSource("worlds")
  void showsOnePastAndActsOnce(World world, @TempDir Path folder, @TempDir Path plainFolder)
      throws IOException {
    Path input = Files.writeString(folder.resolve("input"), "typed\n");
    Files.writeString(folder.resolve("config"), "original");
    Files.writeString(plainFolder.resolve("config"), "original");
    try (CountingServer server = new CountingServer();
        Debuggee debuggee =
            Debuggee.launch(
                world.program(),
                "args",
                List.of(folder.toString(), server.port()),
                "stdin",
                input.toString(),
                "stopOnEntry",
                true)) {
      debuggee.start();
      List<String> happened = stepToEnd(debuggee, world);
      Files.writeString(folder.resolve("config"), "CHANGED!");
      debuggee.move("restore", "name", "start");
      assertThat(stepToEnd(debuggee, world)).isEqualTo(happened);
      for (int i = happened.size() - 1; i >= 0; i--) {
        debuggee.move("reverseStepIn");
        assertThat(sight(debuggee, world)).as(debuggee.console()).isEqualTo(happened.get(i));
      }
      debuggee.breakAt("done");
      debuggee.move("continue");
      for (String context : List.of("watch", "repl")) {
        debuggee.client.response(
            debuggee.client.send("evaluate", "expression", world.vandal(), "context", context));
      }
      assertThat(debuggee.finish()).isZero();

      assertThat(folder.resolve("written")).hasContent("once");
      assertThat(folder.resolve("children")).hasContent("child");
      assertThat(server.requests()).isOne();
      assertThat(rowsIn(folder)).isEqualTo("1");
      List<String> plainRun = new ArrayList<>(world.interpreter());
      plainRun.addAll(
          List.of(
              Programs.runnable(debuggee.source).toString(),
              plainFolder.toString(),
              server.port()));
      // Through a pipe, the plain run may hold its standard output back until after its last line.
      assertThat(debuggee.output()).endsWith("done\n");
      assertThat(debuggee.output().replace("done\n", ""))
          .isEqualTo(Programs.run(plainRun, "typed\n").replace("done\n", ""));
    }
  }

  private static String rowsIn(Path folder) {
    String count =
        "import sqlite3, sys; print(sqlite3.connect(sys.argv[1]).execute('select count(*) from rows').fetchone()[0])";
    return Programs.run(List.of("python3", "-c", count, folder.resolve("rows.db").toString()), "")
        .strip();
  }

  private static List<String> stepToEnd(Debuggee debuggee, World world) {
    List<String> sights = new ArrayList<>();
    for (String reason = "step"; reason.equals("step"); reason = debuggee.move("stepIn")) {
      sights.add(sight(debuggee, world));
    }
    assertThat(debuggee.stop().get("reason").asText()).as(debuggee.console()).isEqualTo("exit");
    return sights;
  }

  private static String sight(Debuggee debuggee, World world) {
    return debuggee.stack()
        + " "
        + debuggee.locals()
        + " "
        + debuggee
            .client
            .response(debuggee.client.send("evaluate", "expression", world.seen()))
            .at("/body/result");
  }
}
