package org.urdb.adapter.questions;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.urdb.adapter.support.Programs;

/** The page that teaches the questions shows what the terminal really prints. */
class ManualIT {
  private static final String PROMPT = "(urdb) ";

  @Test
  void itsTranscriptsAreTrue() {
    List<String> shown =
        Pattern.compile("(?ms)^```\n(\\(urdb\\).*?)^```")
            .matcher(Programs.read(Programs.ROOT.resolve("docs/questions.md")))
            .results()
            .flatMap(block -> block.group(1).lines())
            .filter(line -> !line.equals("..."))
            .toList();
    String[] commands =
        shown.stream()
            .filter(line -> line.startsWith(PROMPT))
            .map(line -> line.substring(PROMPT.length()))
            .toArray(String[]::new);
    assertThat(commands).hasSizeGreaterThan(6);
    String printed =
        Programs.run(
            Programs.urdb(Programs.ROOT.resolve("examples/orders.py").toString()),
            String.join("\n", commands) + "\n");
    assertThat(printed.lines().toList()).containsSubsequence(shown);
  }
}
