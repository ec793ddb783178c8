package org.urdb.personalities;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** The words after an interpreter's name, taken one by one: options, a script, its arguments. */
public final class CommandWords {
  private final Deque<String> left;

  public CommandWords(List<String> words) {
    left = new ArrayDeque<>(words);
  }

  public boolean hasNext() {
    return !left.isEmpty();
  }

  /** Neither "-" nor "--" is one. */
  public boolean nextIsOption() {
    return hasNext() && left.peek().matches("(?s)-(?!-$).+");
  }

  public String take() {
    return left.remove();
  }

  /** Takes the "--" that may follow the options, and returns whether it was there. */
  public boolean takeEndOfOptions() {
    return "--".equals(left.peek()) && left.poll() != null;
  }

  /** After the options: false if the program is to come from the input. */
  public boolean nextIsScript() {
    return hasNext() && !left.peek().equals("-");
  }

  public List<String> rest() {
    return List.copyOf(left);
  }
}
