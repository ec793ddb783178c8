package org.urdb.adapter.languages;

import static org.assertj.core.api.Assertions.assertThat;
import static org.urdb.adapter.languages.Looking.assign;
import static org.urdb.adapter.languages.Looking.breakIn;
import static org.urdb.adapter.languages.Looking.itemsOf;
import static org.urdb.adapter.languages.Looking.referenceOf;
import static org.urdb.adapter.support.DapClient.map;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.urdb.adapter.support.Debuggee;
import org.urdb.adapter.support.Programs;

/** What is particular to Perl. */
class PerlIT {
  private static final Path COUNTER = Programs.source("perl/lib/Counter.pm");

  @Test
  void findsThePlantedBug() {
    try (Debuggee debuggee = Debuggee.launch("../examples/ledger.pl")) {
      assertThat(debuggee.start()).isEqualTo("exception");
      assertThat(debuggee.stop().get("text").asText()).contains("as an ARRAY ref");
      debuggee.reverseWatch("$accounts{savings}{history}");
      assertThat(debuggee.stack()).containsExactly("archive:18", "<program>:33");
    }
  }

  @Test
  void walksBackThroughTextWrap() {
    Looking.walkBackThroughLibrary("perl/wrap.pl", "Text::Wrap::wrap");
  }

  @Test
  void showsAndEditsVariables() {
    try (Debuggee debuggee = Debuggee.launch("perl/values.pl", "args", List.of("9999999"))) {
      debuggee.breakAt("call");
      debuggee.start();
      assertThat(debuggee.locals())
          .containsEntry("%ages", "(plain => \"tab\\t\\$\", \"two words\" => 2)")
          .containsEntry("@queue", "(1, \"two\", undef)")
          .containsEntry("$ring", "{name => \"ring\", self => {...}}")
          .containsEntry("$counter", "Counter {count => 0, marks => [\"a\", \\\"b\"]}")
          .containsEntry("$rude", "<reading it failed: no value>")
          .doesNotContainKeys("$key", "$fits");
      assertThat(debuggee.values(debuggee.scope(1))).containsKey("@main::queue");
      assertThat(itemsOf(debuggee, "@many", 9_999_999)).isEqualTo(Map.of("9999999", "9999999"));
      assertThat(itemsOf(debuggee, "@many", 0)).hasSize(1001);
      assertThat(debuggee.children(referenceOf(debuggee, "%ages")).get("two words").toString())
          .contains("$ages{\\\"two words\\\"}");
      assertThat(debuggee.value("scalar(@many) + $#queue")).isEqualTo("10000002");
      assertThat(debuggee.value("fc 'A'")).isEqualTo("\"a\"");
      assertThat(debuggee.client.refusal("evaluate", "expression", "$missing"))
          .contains("$missing");
      assertThat(debuggee.client.refusal("evaluate", "expression", "1 while 1"))
          .contains("too long");

      assertThat(assign(debuggee, referenceOf(debuggee, "%ages"), "plain", "'é' . 1"))
          .isEqualTo("\"é1\"");
      debuggee.evaluate("$visits = 40; print 'set'", "repl");
      debuggee.move("next");
      debuggee.move("stepBack");
      assertThat(assign(debuggee, debuggee.scope(0), "$visits", "9")).isEqualTo("9");
      assertThat(debuggee.finish()).isZero();
      assertThat(debuggee.output()).endsWith("40 11 é1\n").doesNotContain("noise");
    }
  }

  /** The linter cannot read this program, so it is not in test-programs. */
  @Test
  void readsANameWithAnAccent(@TempDir Path folder) throws IOException {
    Path program =
        Files.writeString(folder.resolve("accent.pl"), "use utf8; my $café = 'crème';\nexit;\n");
    try (Debuggee debuggee = Debuggee.launch(program.toString())) {
      debuggee.start();
      debuggee.move("stepBack");
      assertThat(debuggee.value("uc $café")).isEqualTo("\"CRÈME\"");
    }
  }

  @Test
  void stopsInAModuleThatIsRequiredLater() {
    try (Debuggee debuggee = Debuggee.launch("perl/values.pl")) {
      assertThat(debuggee.setBreakpoints(List.of(map("line", debuggee.line("pod")))).at("/0/line"))
          .hasToString(Integer.toString(debuggee.line("require")));
      debuggee.breakAt();
      breakIn(debuggee, COUNTER, "loaded", "add");
      debuggee.start();
      assertThat(debuggee.stack())
          .containsExactly(
              "<file>:" + Programs.line(COUNTER, "loaded"),
              "<program>:" + debuggee.line("require"));
      debuggee.move("continue");
      assertThat(debuggee.values(debuggee.scope(1)))
          .isEqualTo(Map.of("$made", "1", "$limit", "10"));
      assertThat(debuggee.value("$_[1]")).isEqualTo("4");
      debuggee.reverseWatch("$made");
      assertThat(debuggee.stack().get(0))
          .isEqualTo("Counter::new:" + Programs.line(COUNTER, "made"));
    }
  }

  @Test
  void stopsInAHandlerWhoseSignalCameDuringAnEvaluation() {
    try (Debuggee debuggee = Debuggee.launch("perl/busy.pl")) {
      debuggee.breakAt("bump", "handler");
      debuggee.start();
      debuggee.evaluate("kill USR1 => $$", "repl");
      for (String move : List.of("continue", "reverseContinue")) {
        debuggee.move(move);
        debuggee.assertAt("handler");
        assertThat(debuggee.value("$signals")).isEqualTo("0");
        debuggee.move("continue");
      }
    }
  }

  @Test
  void stopsAtDieAtSingleStepAndInEndBlocks() {
    try (Debuggee debuggee = Debuggee.launch("perl/values.pl")) {
      debuggee.client.ask("setExceptionBreakpoints", "filters", List.of("raised"));
      debuggee.breakAt("finally");
      assertThat(debuggee.start()).isEqualTo("exception");
      assertThat(debuggee.line()).isEqualTo(Programs.line(COUNTER, "die"));
      assertThat(debuggee.stop().get("text").asText()).contains("{code => 7}");
      debuggee.move("continue");
      debuggee.assertAt("asked");
      assertThat(debuggee.value("$@->{code}")).isEqualTo("7");
      debuggee.move("continue");
      debuggee.assertAt("finally");
      assertThat(debuggee.move("continue")).isEqualTo("exit");
    }
  }

  @Test
  void stopsAtAStatementThatPerlNumbersByAnotherLine() {
    try (Debuggee debuggee = Debuggee.launch("perl/layout.pl")) {
      debuggee.breakAt("first", "maker", "middle");
      assertThat(debuggee.start()).isEqualTo("breakpoint");
      List<Integer> ids = new ArrayList<>();
      for (String move : List.of("continue", "continue", "reverseContinue", "reverseContinue")) {
        assertThat(debuggee.move(move)).isEqualTo("breakpoint");
        ids.add(debuggee.stop().at("/hitBreakpointIds/0").asInt());
      }
      assertThat(ids).containsExactly(2, 3, 2, 1);
    }
  }

  @Test
  void watchingAHashDoesNotRestartEach() {
    try (Debuggee debuggee = Debuggee.launch("perl/values.pl")) {
      debuggee.breakAt("require");
      debuggee.start();
      Object id = debuggee.client.ask("dataBreakpointInfo", "name", "%ages").get("dataId");
      assertThat(
              debuggee
                  .client
                  .ask("setDataBreakpoints", "breakpoints", List.of(map("dataId", id)))
                  .at("/breakpoints/0/verified"))
          .hasToString("true");
      debuggee.move("continue");
      assertThat(debuggee.value("$visits")).isEqualTo("2");
    }
  }
}
