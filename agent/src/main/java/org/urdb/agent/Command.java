package org.urdb.agent;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Collection;
import java.util.HexFormat;
import java.util.Set;

/** A line for the agent: a verb, then hexadecimal numbers and text as hexadecimal bytes. */
public final class Command {
  /** Those after which a process goes on just as it would have without them. */
  private static final Set<String> READING =
      Set.of(
          "auxv",
          "calls",
          "filter",
          "fingerprint",
          "last-possible",
          "libraries",
          "loaded",
          "match",
          "read-page",
          "registers",
          "threads");

  private final String verb;
  private final StringBuilder line;

  public Command(String verb) {
    this.verb = verb;
    line = new StringBuilder(verb);
  }

  public String verb() {
    return verb;
  }

  public int length() {
    return line.length();
  }

  public boolean onlyReads() {
    return READING.contains(verb);
  }

  public Command add(long number) {
    line.append(' ').append(Long.toHexString(number));
    return this;
  }

  public Command add(boolean flag) {
    return add(flag ? 1 : 0);
  }

  public Command add(byte[] bytes) {
    line.append(" x").append(HexFormat.of().formatHex(bytes));
    return this;
  }

  public Command add(String text) {
    return add(text.getBytes(UTF_8));
  }

  /** Adds how many there are, then each. */
  public Command addAll(Collection<Long> numbers) {
    add(numbers.size());
    numbers.forEach(this::add);
    return this;
  }

  @Override
  public String toString() {
    return line.toString();
  }
}
