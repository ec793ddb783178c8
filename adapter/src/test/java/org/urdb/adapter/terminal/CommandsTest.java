package org.urdb.adapter.terminal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.urdb.adapter.session.DebugSession;
import org.urdb.adapter.session.UserBreakpoint.Wish;
import org.urdb.adapter.support.Soup;
import org.urdb.core.DebugException;

/** How commands are read. TerminalIT gives them a program. */
class CommandsTest {
  private final DebugSession session = new DebugSession(null);

  private final Prompt prompt = new Prompt(session, Style.PLAIN, line -> {});

  @Test
  void aConditionMayHoldColonsAndNumbers() {
    String file = Path.of("pom.xml").toAbsolutePath().toString();
    prompt.run(":b pom.xml:3 if n > 1 ? 0 :1");
    prompt.run(":b Parser::parse if text[1:] if flag else text[:2]");
    prompt.run(":b parse if n ? 0:1");
    assertThat(session.breakpoints().all())
        .extracting(each -> each.wish())
        .containsExactly(
            new Wish(file, 3, "", "n > 1 ? 0 :1", "", ""),
            new Wish("", 0, "Parser::parse", "text[1:] if flag else text[:2]", "", ""),
            new Wish("", 0, "parse", "n ? 0:1", "", ""));
  }

  @Test
  void anyLineIsObeyedOrRefusedInWords() {
    Soup soup = new Soup();
    for (int round = 0; round < 3000; round++) {
      String line =
          ":"
              + soup.one(prompt.commands.names().toArray(String[]::new))
              + soup.one("", " ", " ", "\t")
              + soup.of(
                  4,
                  " ",
                  ":",
                  "0",
                  "12",
                  "9999999999",
                  "-",
                  " if ",
                  "--exact ",
                  "pom.xml",
                  "\0",
                  "\n",
                  "%s",
                  "é",
                  "/");
      assertThat(catchThrowable(() -> prompt.run(line)))
          .as(line)
          .matches(thrown -> thrown == null || thrown instanceof DebugException);
    }
  }
}
