package org.urdb.adapter.questions;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.urdb.adapter.support.Debuggee;

/** The chain keeps to what a statement really read, and says where it cannot tell. */
class WhyIT {
  /** Each link as "expression=value@tag", with its inputs and notes in brackets. */
  private static String chain(JsonNode link) {
    String value = link.get("expression").asText() + "=" + link.get("value").asText();
    if (!link.has("change")) {
      return value + "!";
    }
    Matcher tag = Pattern.compile("@(\\w+)").matcher(link.at("/change/statement").asText());
    Stream<String> inputs = link.at("/change/inputs").valueStream().map(input -> chain(input));
    String below =
        Stream.concat(inputs, link.at("/change/notes").valueStream().map(JsonNode::asText))
            .collect(Collectors.joining(", "));
    return value + (tag.find() ? tag.group() : "@?") + (below.isEmpty() ? "" : "(" + below + ")");
  }

  private static String why(Debuggee debuggee, String expression) {
    return chain(debuggee.client.ask("why", "expression", expression));
  }

  @Test
  void inPython() {
    try (Debuggee debuggee = Debuggee.launch("questions/reasons.py")) {
      debuggee.breakAt("end");
      debuggee.start();
      assertThat(why(debuggee, "chosen")).isEqualTo("chosen=2@chosen(one=1@one, two=2@two)");
      assertThat(why(debuggee, "long"))
          .isEqualTo(
              "long=5@long(one=1@one, scale(by=two)=4@scaled(base=2@long(URDB finds no one argument here that gave this value), by=2@long(two=2@two)))");
      assertThat(why(debuggee, "racy"))
          .isEqualTo(
              "racy=7@racy(spoil()=0@spoiled, level changed while the statement ran, so the value that it read is not known)");
      assertThat(why(debuggee, "second"))
          .isEqualTo("second=1@several(this line has several statements)");
      debuggee.evaluate("racy = 8", "repl");
      assertThat(why(debuggee, "racy")).startsWith("racy=8@several(your edit");
      assertThat(
              debuggee.client.ask("history", "expression", "racy").at("/changes/1/note").asText())
          .startsWith("Your edit");
    }
  }

  @Test
  void inCWhereAnEarlierCallHasLeftTheSameValue() {
    try (Debuggee debuggee = Debuggee.launch("questions/reasons.c")) {
      debuggee.breakAt("end");
      debuggee.start();
      assertThat(why(debuggee, "again"))
          .isEqualTo(
              "again=42@again(twice(seed)=42@returns(result=42@result(half=21@again(seed=21@seed))))");
    }
  }

  @Test
  void inPerlWhereALoopMakesNoStop() {
    try (Debuggee debuggee = Debuggee.launch("questions/shop.pl")) {
      debuggee.setBreakpoints(
          List.of(Map.of("line", debuggee.line("gross"), "condition", "$i == 2")));
      debuggee.start();
      assertThat(why(debuggee, "$i"))
          .startsWith("$i=2@sold(this is the last stop before the change, but the loop");
    }
  }
}
