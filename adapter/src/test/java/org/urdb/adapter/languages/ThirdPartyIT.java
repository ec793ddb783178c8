package org.urdb.adapter.languages;

import static org.assertj.core.api.Assertions.assertThat;
import static org.urdb.adapter.support.DapClient.map;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.urdb.adapter.support.DapClient;
import org.urdb.adapter.support.Debuggee;
import org.urdb.adapter.support.Programs;
import org.urdb.adapter.support.Releases;

/** A personality that was written for the first release works with this one. */
class ThirdPartyIT {
  private static final Path SOURCES = Programs.source("third-party");
  private static final Path PROGRAM = SOURCES.resolve("doubling.toy");

  @TempDir Path built;

  @Test
  void worksAsItWasBuiltThen() {
    Path release = Releases.checkout(Releases.FIXES_PERSONALITY_INTERFACES);
    build(release, "personalities/src/main/c/counting");
    goThereAndBack(false);
  }

  @Test
  void worksWithItsTracerBuiltAgain() {
    build(Programs.ROOT, "personalities/shared/counting");
    goThereAndBack(true);
  }

  private void build(Path urdb, String counting) {
    String[] arguments = {
      "-cp",
      Releases.jar(Releases.FIXES_PERSONALITY_INTERFACES).toString(),
      "-d",
      built.toString(),
      SOURCES.resolve("com/example/toy/ToyPersonality.java").toString()
    };
    assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments)).isZero();
    Programs.shell(
        SOURCES, "make OUT=\"$1\" URDB=\"$2\" COUNTING=\"$2/$3\"", built, urdb, counting);
  }

  private Debuggee launch(String interpreter) {
    List<String> adapter =
        List.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-cp",
            String.join(
                File.pathSeparator, Programs.JAR.toString(), built.toString(), SOURCES.toString()),
            "org.urdb.adapter.Main",
            "dap");
    return new Debuggee(PROGRAM, new DapClient(adapter, true))
        .launching("runtimeExecutable", interpreter);
  }

  private void goThereAndBack(boolean tracerCountsLines) {
    String interpreter = built.resolve("toy").toString();
    List<String> totals =
        Programs.run(List.of(interpreter, PROGRAM.toString()), "").lines().toList();
    assertThat(totals).hasSize(4).doesNotHaveDuplicates();
    try (Debuggee toy = launch(interpreter)) {
      toy.breakAt("loop");
      toy.start();
      assertAt(toy, "loop", totals.get(0));
      toy.move("next");
      assertAt(toy, "call", totals.get(0));
      toy.move("next");
      assertAt(toy, "print", totals.get(1));
      toy.move("continue");
      toy.move("continue");
      assertAt(toy, "loop", totals.get(2));

      toy.move("stepBack");
      assertAt(toy, "print", totals.get(2));
      toy.move("stepBack");
      assertAt(toy, "call", totals.get(1));
      toy.move("stepIn");
      assertThat(toy.stack())
          .containsExactly("subroutine:" + toy.line("add"), "main:" + toy.line("call"));
      assertThat(toy.move("reverseContinue")).isEqualTo("breakpoint");
      assertAt(toy, "loop", totals.get(1));
      assertThat(toy.move("reverseContinue")).isEqualTo("breakpoint");
      assertAt(toy, "loop", totals.get(0));

      toy.setBreakpoints(List.of(map("line", toy.line("print"), "hitCondition", "4")));
      toy.move("continue");
      assertAt(toy, "print", totals.get(3));
      toy.setBreakpoints(List.of(map("line", toy.line("print"), "hitCondition", "2")));
      toy.move("reverseContinue");
      assertAt(toy, "print", totals.get(1));

      // Questions came after that release, and need nothing new of a personality.
      JsonNode answer =
          toy.client.ask(
              "hits",
              "source",
              map("path", PROGRAM.toString()),
              "line",
              toy.line("print"),
              "expressions",
              List.of("t"));
      assertThat(answer.get("hits").valueStream().map(hit -> hit.at("/values/0").asText()))
          .isEqualTo(totals);
      JsonNode counts = toy.client.ask("hitCounts", "source", map("path", PROGRAM.toString()));
      assertThat(counts.get("counted").asBoolean()).isEqualTo(tracerCountsLines);

      assertThat(toy.finish()).isZero();
      assertThat(toy.output().lines()).isEqualTo(totals);
    }
  }

  private static void assertAt(Debuggee toy, String tag, String total) {
    toy.assertAt(tag);
    assertThat(toy.value("t")).isEqualTo(total);
    assertThat(toy.locals()).containsEntry("t", total);
  }
}
