package org.urdb.personalities.matlab;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.urdb.personalities.matlab.CallStack.Site;

/** MathWorks does not say whether MATLAB pauses in the caller's line, so both ways must work. */
class PausesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "m:2, f:7 m:2, f:-7 m:2, m:2, f:7 m:2, f:-7 m:2, m:2, m:3, m:-3"
            + "| FIRST_STOP_OF_CALL FIRST_STOP_OF_CALL OTHER RETURN FIRST_STOP_OF_CALL OTHER RETURN STOP END",
        "m:2, f:7 m:2, f:-7 m:2, f:7 m:2, f:-7 m:2, m:3"
            + "| FIRST_STOP_OF_CALL FIRST_STOP_OF_CALL OTHER FIRST_STOP_OF_CALL OTHER STOP",
        "m:2, lib:40 m:2, f:7 lib:44 m:2, f:-7 lib:44 m:2, lib:44 m:2, m:2, m:2"
            + "| FIRST_STOP_OF_CALL OTHER FIRST_STOP_OF_CALL OTHER OTHER OTHER STOP",
        "m:2, f:7 m:2, f:7 m:4, m:6 | FIRST_STOP_OF_CALL FIRST_STOP_OF_CALL FIRST_STOP_OF_CALL STOP"
      })
  void stopsAreToldFromOtherPauses(String stacks, String pauses) {
    CallStack stack = new CallStack(site -> !site.name().equals("lib"));
    assertThat(Stream.of(stacks.split(", ")).map(each -> stack.moveTo(sitesOf(each)).name()))
        .containsExactly(pauses.split(" "));
  }

  private static List<Site> sitesOf(String stack) {
    return Stream.of(stack.split(" "))
        .map(each -> each.split(":", -1))
        .map(parts -> new Site(Path.of("m.m"), parts[0], Integer.parseInt(parts[1])))
        .toList();
  }

  @Test
  void onlyTheWordsOfThisPauseAreTakenOut() {
    assertThat(Chatter.withoutPause("5   z = 2/y;\r\n", 5, "  z = 2/y;")).isEmpty();
    assertThat(Chatter.withoutPause("5 of 55   z = 2/y; % ?\n", 5, "z = 2/y; % é"))
        .isEqualTo("5 of 5");
    assertThat(Chatter.withoutPause("5 apples\n", 5, "z = 2/y;")).isEqualTo("5 apples\n");
    assertThat(Chatter.withoutPause("a\nEnd of function f>g.\n", -2, "")).isEqualTo("a\n");
    assertThat(Chatter.withoutPause("End of function f.\n", 2, "x")).isNotEmpty();
    assertThat(Chatter.withoutPause("", 2, "x")).isEmpty();
  }
}
