package org.urdb.agent;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/**
 * A line from the agent, read word by word. It is written like a {@link Command}, without the verb.
 */
public final class Reply {
  private final String line;
  private int next;

  Reply(String line) {
    this.line = line;
  }

  /** The same line, from its start. */
  public Reply again() {
    return new Reply(line);
  }

  /**
   * Skips a leading question mark, and returns whether there was one. Then the running process
   * awaits {@link Tracer#answer}.
   */
  boolean takeQuestionMark() {
    boolean isQuestion = line.startsWith("? ");
    next = isQuestion ? 2 : next;
    return isQuestion;
  }

  public boolean hasMore() {
    return next < line.length();
  }

  public long number() {
    return Long.parseUnsignedLong(word(), 16);
  }

  public boolean flag() {
    return number() != 0;
  }

  public byte[] bytes() {
    return HexFormat.of().parseHex(word().substring(1));
  }

  public String text() {
    return new String(bytes(), UTF_8);
  }

  public List<Long> remainingNumbers() {
    List<Long> numbers = new ArrayList<>();
    while (hasMore()) {
      numbers.add(number());
    }
    return numbers;
  }

  private String word() {
    int space = line.indexOf(' ', next);
    String word = line.substring(next, space < 0 ? line.length() : space);
    next += word.length() + 1;
    return word;
  }
}
