package org.urdb.adapter.questions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.urdb.adapter.support.DapClient.map;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.urdb.adapter.support.Debuggee;
import org.urdb.adapter.support.Programs;

/** An object is followed under any name, and is not taken for another that has had its address. */
class FollowingIT {
  @Test
  void aFieldSpoiltThreeFunctionsAwayIsFoundByOneCommand() {
    try (Debuggee debuggee =
        Debuggee.launch(Programs.ROOT.resolve("examples/orders.py").toString())) {
      assertThat(debuggee.start()).isEqualTo("exception");
      assertThat(debuggee.reverseWatch("order.price").get("description").asText())
          .contains("55 to -10", "reverse-watch -l");
      debuggee.move("undo");
      JsonNode found = debuggee.reverseWatch("order.price", "follow", "object");
      assertThat(found.get("description").asText()).contains("20 to -10").doesNotContain("-l");
      assertThat(debuggee.stack())
          .map(frame -> frame.replaceFirst(":.*", ""))
          .containsExactly("take_off", "reward", "bill", "<module>");
    }
  }

  @Test
  void aHeapOverrunIsFoundByOneCommand() {
    try (Debuggee debuggee = Debuggee.launch("broken/neighbour.c")) {
      debuggee.breakAt("end");
      debuggee.start();
      assertThat(
              debuggee.reverseWatch("account->balance", "follow", "object").get("before").asText())
          .isEqualTo("20");
      debuggee.assertAt("overrun");
      assertThat(debuggee.value("text")).contains("far too long");
    }
  }

  @ParameterizedTest
  @CsvSource({"py,table['key']", "c,table->key", "pl,$table->{key}"})
  void anObjectBeginsWhereItIsMadeAndEndsWhereItDies(String language, String field) {
    try (Debuggee debuggee = Debuggee.launch("questions/lives." + language)) {
      debuggee.breakAt("end");
      debuggee.start();
      assertThat(Asking.history(debuggee, field, "object")).containsExactly("(not defined)>3");
      assertThat(debuggee.reverseWatch(field, "follow", "object").get("description").asText())
          .contains("is made here");
      debuggee.assertAt("dict");

      debuggee.move(
          "reverseTo",
          "source",
          map("path", debuggee.source.toString()),
          "line",
          debuggee.line("second"));
      assertThat(Asking.history(debuggee, field, "object")).endsWith("1>2", "2>3");
      int table =
          debuggee
              .children(debuggee.scope(0))
              .get(debuggee.spelled("table"))
              .get("variablesReference")
              .asInt();
      String key =
          debuggee.children(table).keySet().stream()
              .filter(name -> name.contains("key"))
              .findFirst()
              .orElseThrow();
      JsonNode offer =
          debuggee.client.ask("dataBreakpointInfo", "variablesReference", table, "name", key);
      debuggee.client.ask(
          "setDataBreakpoints", "breakpoints", List.of(map("dataId", offer.get("dataId"))));
      debuggee.breakAt();
      assertThat(debuggee.move("continue")).isEqualTo("data breakpoint");
      debuggee.assertAt("dies");
      assertThat(debuggee.move("continue")).isEqualTo("exit");
      debuggee.move("reverseContinue");
      debuggee.assertAt("second");
    }
  }

  @ParameterizedTest
  @CsvSource({"py,cell.value", "pl,$cell->{value}"})
  void aDeathLongAfterTheLastChangeIsNotMissed(String language, String field) {
    try (Debuggee debuggee = Debuggee.launch("questions/reborn." + language)) {
      debuggee.breakAt("end");
      debuggee.start();
      debuggee.reverseWatch(field, "follow", "object");
      debuggee.assertAt("again");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "test %rsi, %rsi; je none",
        "test %rsi, %rsi; {disp32} je none",
        "{disp32} jmp 1f; 1: test %rsi, %rsi; je none"
      })
  void aBlockBeginsAlsoWhereItsAllocatorStartsWithAJump(String instructions) {
    try (Debuggee debuggee = atEndWithAllocator(instructions)) {
      assertThat(debuggee.reverseWatch("*number", "follow", "object").get("description").asText())
          .contains("is made here");
      debuggee.assertAt("again");
    }
  }

  @Test
  void aBlockIsNotFollowedIfItsAllocatorCannotBeWatched() {
    try (Debuggee debuggee = atEndWithAllocator("call near; test %rsi, %rsi; je none")) {
      assertThat(
              debuggee.client.refusal("reverseWatch", "expression", "*number", "follow", "object"))
          .contains("cannot watch this program's allocator");
      debuggee.assertAt("end");
      debuggee.reverseWatch("*number");
      debuggee.assertAt("set");
    }
  }

  private static Debuggee atEndWithAllocator(String instructions) {
    String name = "questions/allocator.c";
    String flag = "-DFIRST_INSTRUCTIONS=\"" + instructions + "\"";
    Debuggee debuggee =
        Debuggee.launch(name, "program", Programs.runnable(Programs.source(name), flag).toString());
    debuggee.breakAt("end");
    debuggee.start();
    return debuggee;
  }

  @Test
  void anInstanceOrAListThatTakesAnothersAddressHasAHistoryOfItsOwn() {
    try (Debuggee debuggee = Debuggee.launch("questions/lives.py")) {
      debuggee.breakAt("end");
      debuggee.start();
      assertThat(Asking.history(debuggee, "cell.value", "object"))
          .containsExactly("(not defined)>5");
      assertThat(Asking.history(debuggee, "row[-2]", "object")).containsExactly("(not defined)>9");
      assertThat(
              debuggee.client.refusal("reverseWatch", "expression", "len(row)", "follow", "object"))
          .contains("Only a variable, a field or an item");
      assertThat(
              debuggee
                  .reverseWatch("(row + [1])[0]", "follow", "object")
                  .get("description")
                  .asText())
          .contains("is read afresh");
    }
  }

  @Test
  void aCallersLocalIsFollowedThroughAPointerForOneCall() {
    try (Debuggee debuggee = Debuggee.launch("questions/lives.c")) {
      debuggee.breakAt("bump");
      debuggee.start();
      debuggee.breakAt("end");
      debuggee.move("continue");
      debuggee.move("undo");
      assertThat(Asking.history(debuggee, "*counter", "object"))
          .hasSize(3)
          .endsWith("40>41", "41>42");
      debuggee.reverseWatch("*counter", "follow", "object");
      debuggee.assertAt("local");
    }
  }

  @Test
  void aWatchOnACallersLocalEndsWithThatCall() {
    String printed =
        Programs.run(
            Programs.urdb(Programs.runnable(Programs.source("questions/lives.c")).toString()),
            "tbreak bump\ncontinue\nwatch -l *counter\ncontinue\ncontinue\ncontinue\nrc\np *counter\n");
    assertThat(
            printed
                .lines()
                .filter(line -> line.matches("Watchpoint 2\\.|The program is ending.*|\\d+")))
        .map(line -> line.replaceFirst(" .*", ""))
        .containsExactly("Watchpoint", "Watchpoint", "The", "Watchpoint", "41");
  }
}
