package org.urdb.adapter.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.urdb.adapter.support.Programs;
import org.urdb.agent.Ptys;

/** The terminal front end on a real pseudo-terminal, and the person who types at it. */
final class Screen implements AutoCloseable {
  private static final String PROMPT = "(urdb) ";

  /** JLine sends this once the line is in, and before any of the answer. */
  private static final String LINE_TAKEN = "\033[?2004l";

  final Process urdb;
  private final Reader printed;
  private final StringBuilder all = new StringBuilder();

  /** {@code state} is a folder for the history. */
  Screen(Path state, Map<String, String> variables, String... arguments) {
    Map<String, String> environment = new HashMap<>(System.getenv());
    environment.remove("NO_COLOR");
    environment.putAll(Map.of("TERM", "xterm", "XDG_STATE_HOME", state.toString()));
    environment.putAll(variables);
    urdb = Ptys.start(Programs.urdb(arguments), environment);
    printed = new InputStreamReader(urdb.getInputStream(), UTF_8);
    await(PROMPT);
  }

  /** Types a line, and returns the answer without its colours. */
  String type(String line) {
    press(line + "\r");
    await(LINE_TAKEN);
    return answer();
  }

  /** What comes before the next prompt. */
  String answer() {
    return await(PROMPT)
        .replace(PROMPT, "")
        .replaceAll("\033(\\[[?\\d;]*[a-zA-Z]|[=>])|\r", "")
        .stripTrailing();
  }

  void press(String keys) {
    try {
      urdb.getOutputStream().write(keys.getBytes(UTF_8));
      urdb.getOutputStream().flush();
    } catch (IOException gone) {
      throw new UncheckedIOException(gone);
    }
  }

  /** Returns all that has come since the last wait. */
  String await(String text) {
    int start = all.length();
    try {
      while (all.indexOf(text, Math.max(start, all.length() - text.length())) < 0) {
        int next = printed.read();
        assertThat(next).as("waiting for %s after %s", text, all).isNotNegative();
        all.append((char) next);
      }
    } catch (IOException gone) {
      throw new UncheckedIOException(gone);
    }
    return all.substring(start);
  }

  /** All so far, as it was sent. */
  String raw() {
    return all.toString();
  }

  @Override
  public void close() {
    urdb.destroyForcibly();
  }
}
