package org.urdb.adapter.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.urdb.adapter.support.Dialect;
import org.urdb.adapter.support.Programs;

/** What people who are used to gdb or pdb type, on a real pseudo-terminal. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class HabitsOfOthersIT {
  @TempDir Path state;
  private Path source;
  private String total;
  private String n;

  @ParameterizedTest
  @ValueSource(strings = {"py", "c", "pl", "m"})
  void breakpoints(String language) {
    try (Screen screen = open(language, Map.of())) {
      assertThat(screen.type("tbreak " + place("body")))
          .isEqualTo("Temporary breakpoint 1 is at " + place("body") + ".");
      assertThat(screen.type("c")).contains("Breakpoint 1.", at("body"));
      assertThat(screen.type("info breakpoints")).isEqualTo("There are no breakpoints.");
      screen.type("break " + line("body") + " hits % 10");
      screen.type("c 2");
      assertThat(screen.type(n + " + 0")).isEqualTo("20");
      assertThat(screen.type("ignore 2 4")).endsWith("hits > 24.");
      screen.type("c");
      assertThat(screen.type("p " + n)).isEqualTo("25");
      screen.type("condition 2 " + n + " == 30");
      screen.type("ignore 2 0");
      screen.type("logpoint " + line("body") + " now {" + n + "}");
      assertThat(screen.type("c")).containsSubsequence("now 26\n", "now 30\n", "Breakpoint 2.");
      screen.type("delete 3");
      screen.type("condition 2");
      assertThat(screen.type("disable 2")).contains("disabled");
      screen.type("b " + line("last"));
      assertThat(screen.type("c")).contains(at("last"));
      screen.type("enable 2");
      assertThat(screen.type("rc")).contains(at("body"));
      assertThat(screen.type("i b"))
          .containsSubsequence("Breakpoint 2", "5 times", "Breakpoint 4", "once");
      assertThat(screen.type("b add")).isEqualTo("Breakpoint 5 is at add.");
      assertThat(screen.type("b not_yet")).contains("not_yet, pending");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"py", "c", "pl", "m"})
  void movesAndValues(String language) {
    try (Screen screen = open(language, Map.of())) {
      assertThat(screen.type("until " + line("body"))).contains(at("body"));
      assertThat(screen.type("display " + total)).isEqualTo("1: " + total + " = 0");
      assertThat(screen.type("s")).contains(at("inner"));
      assertThat(screen.type("w")).containsSubsequence("=> #0 in add", "#1");
      assertThat(screen.type("up 2")).contains(at("body"));
      assertThat(screen.type("down")).contains(at("inner"));
      assertThat(screen.type("r")).contains("add() returned 1");
      assertThat(screen.type("until")).contains(at("after"), "1: " + total + " = 5050");
      screen.type("undisplay 1");
      assertThat(screen.type("info locals")).contains(total + " = 5050");
      assertThat(screen.type(total)).isEqualTo("5050");
      assertThat(screen.type("pp " + total)).isEqualTo("5050");
      assertThat(screen.type("p/x " + total)).isEqualTo("0x13ba");
      assertThat(screen.type("ptype " + total)).matches("type = (int|scalar|double)");
      screen.type("reverse-until " + place("body"));
      String before = screen.type("p " + total);
      assertThat(before).isEqualTo("4950");
      screen.type("rn 4");
      assertThat(Integer.parseInt(screen.type("p " + total))).isLessThan(4851);
      assertThat(screen.type("n 4")).contains(at("body")).doesNotContain("1: " + total);
      assertThat(screen.type("p " + total)).isEqualTo(before);
      assertThat(screen.type("tl"))
          .containsPattern("=> @\\d+ +in \\S+ at " + place("body") + ", pass 100, 9\\d% into");
      assertThat(screen.type("seek 0")).contains("in the past");
    }
  }

  @Test
  void memoryInC() {
    try (Screen screen = open("c", Map.of())) {
      screen.type("until " + line("after"));
      assertThat(screen.type("x/1dw &total")).endsWith("5050");
      assertThat(screen.type("x/2i $pc")).hasLineCount(2).contains("<main+");
      assertThat(screen.type("info registers rip")).contains("<main+");
      assertThat(screen.type("display/x total")).endsWith("= 0x13ba");
    }
  }

  @Test
  void listingsErrorsAndLongValues() {
    try (Screen screen =
        new Screen(state, Map.of(), Programs.ROOT.resolve("examples/inventory.py").toString())) {
      assertThat(screen.type("l 20"))
          .startsWith("     12")
          .contains("\n     28")
          .doesNotContain("\n     29");
      assertThat(screen.type("")).startsWith("     29");
      assertThat(screen.type("list")).isEqualTo("inventory.py has only 31 lines.");
      assertThat(screen.type("l 3,5")).hasLineCount(3);
      assertThat(screen.type("list")).startsWith("      6");
      assertThat(screen.type("help tb")).startsWith("tbreak [PLACE]").contains("Also: tb");
      assertThat(screen.type("catch throw")).contains("raised: on");
      assertThat(screen.type("c")).startsWith("TypeError");
      assertThat(screen.type("catch uncaught off")).contains("uncaught: off");
      assertThat(screen.type("pp {n: 'x' * 30 for n in range(3)}")).hasLineCount(4);
      assertThat(screen.type("n = 4")).isEmpty();
      assertThat(screen.type("n + 1")).isEqualTo("5");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"py", "c", "pl", "m"})
  void badInputGetsOneLineAndMovesNothing(String language) {
    try (Screen screen = open(language, Map.of())) {
      screen.type("until " + line("body"));
      String timeline = screen.type("timeline");
      Map.ofEntries(
              Map.entry("tbreak nowhere.py:3", "no file nowhere.py"),
              Map.entry("break 3 hits often", "not a hit count"),
              Map.entry("break " + source.getFileName() + ":x", "FILE:LINE"),
              Map.entry("until 999", "999"),
              Map.entry("reverse-until " + line("last"), "has not run"),
              Map.entry("seek 101", "0 to 100"),
              Map.entry("display (", ""),
              Map.entry("undisplay 9", "no display 9"),
              Map.entry("disable 9", "no breakpoint 9"),
              Map.entry("enable x", "'x'"),
              Map.entry("ignore 9 1", "no breakpoint 9"),
              Map.entry("logpoint 3", "MESSAGE"),
              Map.entry("catch flies", "'flies'"),
              Map.entry("info nothing", "nothing"),
              Map.entry("n x", "'x'"),
              Map.entry("rn 0", "1 or more"),
              Map.entry("up 2", "outermost"),
              Map.entry("l 999", "has only"),
              Map.entry("p/q 1", "q"),
              Map.entry("x/4x", ""),
              Map.entry("help sideways", "no command 'sideways'"),
              Map.entry("sideways", "no command 'sideways'"))
          .forEach(
              (typed, cause) ->
                  assertThat(screen.type(typed)).as(typed).contains(cause).hasLineCount(1));
      assertThat(screen.type("timeline")).isEqualTo(timeline);
      assertThat(screen.type("breakpoints")).isEqualTo("There are no breakpoints.");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"py", "c", "pl", "m"})
  void tabCompletes(String language) {
    try (Screen screen = open(language, Map.of())) {
      assertThat(screen.type("tbr\t" + source.getFileName() + "\t" + line("after")))
          .endsWith(place("after") + ".");
      screen.type("c");
      assertThat(screen.type("p 1+" + total.replace("tal", "t") + "\t")).isEqualTo("5051");
      assertThat(screen.type("b ad\t")).endsWith("is at add.");
      screen.type("ckpt summed");
      screen.type("rn");
      assertThat(screen.type("restore su\t")).contains(at("after"));
    }
  }

  @Test
  void hasColourUnlessToldNotTo() {
    String colour = "\033\\[[\\d;]*3\\dm";
    try (Screen screen = open("py", Map.of())) {
      assertThat(screen.raw()).containsPattern(colour + "in <module>");
    }
    try (Screen screen = open("py", Map.of("NO_COLOR", "1"))) {
      screen.type("sideways");
      screen.press("re\t");
      screen.await("verse-watch");
      assertThat(screen.raw())
          .doesNotContainPattern(colour)
          .doesNotContainPattern("\033\\[[\\d;]*(4|10)\\dm");
    }
  }

  private Screen open(String language, Map<String, String> variables) {
    source = Programs.source("results/passes." + language);
    total = Dialect.of(source).variable("total");
    n = Dialect.of(source).variable("n");
    return new Screen(state, variables, Programs.runnable(source).toString());
  }

  private int line(String tag) {
    return Programs.line(source, tag);
  }

  /** By the name that is printed, though the file is not in the working folder. */
  private String place(String tag) {
    return source.getFileName() + ":" + line(tag);
  }

  private String at(String tag) {
    return "=> %4d".formatted(line(tag));
  }
}
