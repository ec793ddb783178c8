package org.urdb.adapter.languages;

import static org.assertj.core.api.Assertions.assertThat;
import static org.urdb.adapter.support.DapClient.map;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.urdb.adapter.support.Debuggee;
import org.urdb.adapter.support.Programs;

/** What is particular to Ruby, and what needs trying with only one description. */
class RubyIT {
  @Test
  void findsTheBugThatIsPlantedInTheExample() {
    String example = Programs.ROOT.resolve("examples/inventory.rb").toString();
    assertThat(
            Programs.run(
                Programs.urdb("ruby", example), "continue\nreverse-watch stock[\"washer\"]\n"))
        .contains("TypeError", "changes from 51 to \"114\" here. This is its last change.")
        .contains("in restock at inventory.rb:9 (in the past)");
  }

  @Test
  void refusesAPastThatTakesAnotherPath(@TempDir Path folder) {
    Path file = folder.resolve("used");
    try (Debuggee debuggee =
        Debuggee.launch("ruby/unsteady.rb", "args", List.of(file.toString()))) {
      debuggee.breakAt("done");
      debuggee.start();
      debuggee.move("stepBack");
      assertThat(debuggee.console() + debuggee.client.printed("important"))
          .contains("took another path: it called write with other data than the program did");
      debuggee.assertAt("done");

      // A search that ends after that part needs nothing from it.
      debuggee.breakAt("done", "last");
      debuggee.move("continue");
      assertThat(debuggee.move("reverseContinue")).isEqualTo("breakpoint");
      debuggee.move("continue");
      debuggee.breakAt();
      assertThat(debuggee.move("stepBack")).isEqualTo("step");
      debuggee.assertAt("done");
      assertThat(file).hasContent(debuggee.value("used"));
    }
  }

  @Test
  void saysWhenAValueComesOutDifferently() {
    try (Debuggee debuggee = Debuggee.launch("ruby/unsteady.rb")) {
      debuggee.breakAt("done");
      debuggee.start();
      String used = debuggee.value("used");
      debuggee.move("stepBack");
      debuggee.assertAt("before");
      assertThat(debuggee.console()).contains("Re-execution differed", "used was " + used);
    }
  }

  /**
   * Its fibers, defined methods, required file and exit handler all bear on the depth of a stop.
   */
  @Test
  void findsInAContinueTheStopsThatStepsMake() {
    try (Debuggee debuggee = Debuggee.launch("ruby/habits.rb", "stopOnEntry", true)) {
      List<List<String>> stacks = new ArrayList<>();
      for (String reason = debuggee.start();
          !reason.equals("exit");
          reason = debuggee.move("stepIn")) {
        stacks.add(0, debuggee.stack());
      }
      assertThat(stacks)
          .anyMatch(stack -> stack.size() == 3)
          .anyMatch(stack -> stack.get(0).startsWith("test_"));
      debuggee.move("restart");
      // The checkpoint here has a breakpoint that the rest of the run passes.
      Path tally = Programs.source("ruby/tally.rb");
      debuggee.setBreakpoints(tally, List.of(map("line", Programs.line(tally, "add"))));
      debuggee.move("continue");
      debuggee.setBreakpoints(tally, List.of());
      debuggee.move("continue");
      debuggee.assertAt("asked");
      assertThat(debuggee.move("continue")).isEqualTo("exit");
      for (List<String> stack : stacks) {
        debuggee.move("reverseStepIn");
        assertThat(debuggee.stack()).as(debuggee.console()).isEqualTo(stack);
      }
      assertThat(debuggee.finish()).isZero();
    }
  }

  @Test
  void runsTheWaitsForManyChildrenAgain() {
    try (Debuggee debuggee = Debuggee.launch("ruby/children.rb")) {
      debuggee.breakAt("done");
      debuggee.start();
      debuggee.move("stepBack");
      debuggee.assertAt("sum");
      assertThat(debuggee.value("statuses.sum")).isEqualTo("120");
    }
  }

  @Test
  void listsTheHitsOfALine() {
    try (Debuggee debuggee = Debuggee.launch("ruby/conformance.rb")) {
      debuggee.start();
      JsonNode hits =
          debuggee.client.ask(
              "hits",
              "source",
              map("path", debuggee.source.toString()),
              "line",
              16,
              "expressions",
              List.of("n"));
      assertThat(hits.get("hits").valueStream().map(hit -> hit.at("/values/0").asText()))
          .containsExactly("1", "2", "3", "4", "1", "2");
      assertThat(debuggee.client.refusal("calls", "function", "double"))
          .contains("does not tell when a call returns");
    }
  }
}
