package org.urdb.adapter.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.urdb.adapter.support.DapClient.map;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.urdb.adapter.support.Debuggee;

/** The world does not go back, so an expression that reads it in the past must say so. */
class OutsideWorldIT {
  /**
   * @param text makes the file "made" at the line tagged makes
   * @param exists whether that file is there
   * @param pure calls library code, but asks nothing of the world
   */
  record Case(String name, String text, String exists, String clock, String pure) {}

  static Stream<Case> cases() {
    return Stream.of(
        new Case(
            "p.py",
            """
            import os, queue, time
            jobs = queue.Queue()
            open("made", "w").close()  # @makes
            done = 1  # @done
            """,
            "os.path.exists('made')",
            "time.monotonic()",
            "jobs.qsize() + 3"),
        new Case(
            "p.pl",
            """
            my @jobs = ( 1, 2, 3 );
            open my $file, '>', 'made';    # @makes
            my $done = 1;    # @done
            """,
            "-e 'made'",
            "time",
            "length join q{}, sort @jobs"),
        new Case(
            "p.m",
            """
            jobs = [1 2 3];
            fclose(fopen('made', 'w')); % @makes
            done = 1; % @done
            """,
            "exist('made', 'file')",
            "time()",
            "numel(primes(5))"),
        new Case(
            "p.c",
            """
            #include <stdio.h>
            #include <time.h>
            #include <unistd.h>
            int exists(void) { return access("made", F_OK) == 0; }
            long now(void) { return time(NULL); }
            int shown(void) { return printf("abc"); }
            int main(void) {
              int done = 0;
              fclose(fopen("made", "w")); /* @makes */
              return done; /* @done */
            }
            """,
            "exists()",
            "now()",
            "shown()"));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void isNamedInAValueAndRefusedInASearch(Case world, @TempDir Path folder) throws IOException {
    Path program = Files.writeString(folder.resolve(world.name()), world.text());
    try (Debuggee debuggee = Debuggee.launch(program.toString(), "cwd", folder.toString())) {
      debuggee.breakAt("done");
      debuggee.start();
      assertThat(debuggee.value(world.exists())).as("at the present").doesNotContain("warning");
      assertThat(debuggee.client.refusal("reverseWatch", "expression", world.exists()))
          .contains("cannot be watched", "made as it is now");
      debuggee.setBreakpoints(
          List.of(map("line", debuggee.line("makes"), "condition", world.exists())));
      debuggee.move("reverseContinue");
      debuggee.assertAt("done");
      assertThat(debuggee.console()).contains("cannot be judged", "made as it is now");

      debuggee.move("stepBack");
      debuggee.assertAt("makes");
      for (String context : List.of("hover", "repl")) {
        assertThat(debuggee.evaluate(world.exists(), context).get("result").asText())
            .contains("warning", "made as it is now");
      }
      assertThat(debuggee.value(world.clock())).contains("warning", "clock");
      assertThat(debuggee.value(world.pure())).isEqualTo("3");
    }
  }

  @Test
  void aDatabaseIsOutOfACopysReach(@TempDir Path folder) throws IOException {
    Path program =
        Files.writeString(
            folder.resolve("p.py"),
            """
            import sqlite3
            db = sqlite3.connect("t.db", isolation_level=None)
            class Table:
                def __repr__(self):
                    return str(db.execute("select count(*) from t").fetchone())
            table = Table()
            db.execute("create table t(x)")
            db.execute("insert into t values(1)")
            """);
    try (Debuggee debuggee = Debuggee.launch(program.toString(), "cwd", folder.toString())) {
      debuggee.start();
      debuggee.move("stepBack");
      assertThat(debuggee.locals().get("(warning)")).contains("copy of the program", "databases");
      assertThat(debuggee.client.refusal("evaluate", "expression", "table.__repr__()"))
          .contains("OperationalError", "databases");
      assertThat(debuggee.client.refusal("reverseWatch", "expression", "repr(table)"))
          .contains("cannot be watched", "databases");
    }
  }
}
