package org.urdb.adapter.languages;

import static org.assertj.core.api.Assertions.assertThat;
import static org.urdb.adapter.languages.Looking.assign;
import static org.urdb.adapter.languages.Looking.breakIn;
import static org.urdb.adapter.languages.Looking.itemsOf;
import static org.urdb.adapter.languages.Looking.referenceOf;
import static org.urdb.adapter.support.DapClient.map;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.urdb.adapter.support.Debuggee;
import org.urdb.adapter.support.Programs;

/** What is particular to Octave. */
class OctaveIT {
  private static final Path SCALED = Programs.source("octave/scaled.m");

  @Test
  void findsThePlantedBug() {
    try (Debuggee debuggee = Debuggee.launch("../examples/cooling.m")) {
      assertThat(debuggee.start()).isEqualTo("exception");
      assertThat(debuggee.stop().get("text").asText()).contains("nonconformant");
      debuggee.move("reverseStepOut");
      debuggee.reverseWatch("numel(rod.heat)");
      assertThat(debuggee.stack()).containsExactly("clip:19", "cooling:7");
    }
  }

  /** One of Octave 11's own does that. */
  @Test
  void startsThoughALibraryStartsAThreadAsItLoads() {
    Path library =
        Programs.runnable(Programs.source("threads/starts_as_loaded.c"), "-shared", "-fPIC");
    try (Debuggee debuggee =
        Debuggee.launch("../examples/cooling.m", "env", Map.of("LD_PRELOAD", library.toString()))) {
      assertThat(debuggee.start()).isEqualTo("exception");
      assertThat(debuggee.move("stepBack")).isEqualTo("step");
    }
  }

  @Test
  void walksBackThroughPrimes() {
    Looking.walkBackThroughLibrary("octave/sieve.m", "primes");
  }

  @Test
  void showsAndEditsVariables() {
    try (Debuggee debuggee = Debuggee.launch("octave/values.m")) {
      assertThat(
              debuggee.setBreakpoints(List.of(map("line", debuggee.line("comment")))).at("/0/line"))
          .hasToString(Integer.toString(debuggee.line("call")));
      debuggee.start();
      assertThat(debuggee.locals())
          .containsEntry("many", "<1x10000000 double>")
          .containsEntry("record", "struct(name = \"tab\\t\", parts = {1, \"two\", [3, 4]})");
      assertThat(itemsOf(debuggee, "many", 9_999_999)).isEqualTo(Map.of("(10000000)", "10000000"));
      assertThat(itemsOf(debuggee, "many", 0)).hasSize(1001);
      assertThat(itemsOf(debuggee, "grid", 3)).isEqualTo(Map.of("(4,:)", "[4, 14, 15, 1]"));
      assertThat(itemsOf(debuggee, "record.parts", 2)).isEqualTo(Map.of("{3}", "[3, 4]"));
      assertThat(itemsOf(debuggee, "table", 0))
          .isEqualTo(Map.of("(\"a\")", "0.1", "(\"b\")", "0+2i"));
      assertThat(debuggee.client.refusal("evaluate", "expression", "count")).contains("undefined");
      assertThat(debuggee.client.refusal("evaluate", "expression", "evalc('while 1, end')"))
          .contains("too long");

      int row =
          debuggee
              .children(referenceOf(debuggee, "grid"))
              .get("(2,:)")
              .get("variablesReference")
              .asInt();
      assertThat(assign(debuggee, row, "(3)", "110")).isEqualTo("110");
      debuggee.evaluate("record.name = 'é';", "repl");
      debuggee.move("next");
      debuggee.move("stepBack");
      assertThat(assign(debuggee, debuggee.scope(0), "grid", "0")).isEqualTo("0");
      assertThat(debuggee.finish()).isZero();
      assertThat(debuggee.output()).isEqualTo("472 110 é\n");
    }
  }

  @Test
  void stopsInAFunctionFileAtCaughtErrorsAndAtKeyboard() {
    try (Debuggee debuggee = Debuggee.launch("octave/values.m")) {
      breakIn(debuggee, SCALED, "scale");
      debuggee.start();
      assertThat(debuggee.stack())
          .containsExactly(
              "scaled:" + Programs.line(SCALED, "scale"), "values:" + debuggee.line("call"));
      Object caller = debuggee.frames().get(1).get("id");
      assertThat(
              debuggee
                  .client
                  .ask("evaluate", "expression", "many(7)", "frameId", caller)
                  .get("result"))
          .hasToString("\"7\"");
      debuggee.breakAt("spread");
      debuggee.move("continue");
      assertThat(debuggee.line() - debuggee.line("spread")).as("by Octave's version").isIn(0, 1);
      debuggee.move("continue");
      debuggee.assertAt("asked");
      debuggee.client.ask("setExceptionBreakpoints", "filters", List.of("raised"));
      debuggee.move("restore", "name", "start");
      breakIn(debuggee, SCALED);
      for (String factor : List.of("\"x\"", "<0x0 cell>")) {
        assertThat(debuggee.move("continue")).isEqualTo("exception");
        assertThat(debuggee.stop().get("text").asText()).contains("scaled:factor");
        assertThat(debuggee.line()).isEqualTo(Programs.line(SCALED, "error"));
        assertThat(debuggee.value("factor")).isEqualTo(factor);
      }
    }
  }
}
