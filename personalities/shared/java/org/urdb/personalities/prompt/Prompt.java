package org.urdb.personalities.prompt;

import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.urdb.core.DebugException;

/** Types a command at a debugger's prompt, and listens until the prompt is back. */
public final class Prompt {
  /** No prompt is longer, with all that the debugger says ahead of it. */
  private static final int LONGEST_SIGN = 4096;

  private static final int LONGEST_QUOTE = 1000;

  /** For starting. Past it, the debugger is waiting for something else. */
  public static final Duration PATIENCE = Duration.ofMinutes(3);

  /** The debugger's terminal. */
  public interface Line {
    void type(String command);

    /** The next piece of text. Null once the process has ended and all has been read. */
    String listen(Runnable whileWaiting);

    /** False if it is known to be busy, whatever it has printed. */
    default boolean mayBeWaiting() {
      return true;
    }
  }

  /** Follows the text as it comes. It may take out what it has dealt with. */
  public interface Listener {
    /**
     * Whether the answer is over.
     *
     * @param looksLikePrompt true too if the program has printed something like it
     */
    boolean isOver(StringBuilder text, boolean looksLikePrompt);
  }

  /** The debugger's process has ended. */
  public static final class Ended extends DebugException {
    private static final long serialVersionUID = 1;

    public final String printed;

    Ended(String name, String printed) {
      super(name + " has ended." + quoted(printed));
      this.printed = printed;
    }
  }

  private final String name;
  private final Pattern sign;
  private final Line line;

  /** {@code sign} is made by {@link #signOf}. */
  public Prompt(String name, Pattern sign, Line line) {
    this.name = name;
    this.sign = sign;
    this.line = line;
  }

  /** Matches at the end of a text only. */
  public static Pattern signOf(String expression) {
    return Pattern.compile("(?:" + Pattern.compile(expression) + ")\\z");
  }

  /** Returns what the listener has left of the text, without an echo of the command. */
  public String exchange(String command, Listener listener, BooleanSupplier givenUp) {
    line.type(command);
    try {
      return withoutEcho(await(listener, givenUp), command);
    } catch (Ended ended) {
      throw new Ended(name, withoutEcho(ended.printed, command));
    }
  }

  /** The same with no command, as at the start. */
  public String await(Listener listener, BooleanSupplier givenUp) {
    StringBuilder text = new StringBuilder();
    Runnable check =
        () -> {
          if (givenUp.getAsBoolean()) {
            throw missed(text);
          }
        };
    do {
      String more = line.listen(check);
      if (more == null) {
        throw new Ended(name, text.toString());
      }
      text.append(more);
    } while (!listener.isOver(text, line.mayBeWaiting() && startOfSign(text) >= 0));
    return text.toString();
  }

  public DebugException missed(CharSequence printed) {
    return new DebugException(name + " did not come to its prompt." + quoted(printed.toString()));
  }

  /** Where the prompt at the end of the text begins, or -1. */
  int startOfSign(CharSequence text) {
    Matcher found = sign.matcher(text);
    return found.find(Math.max(0, text.length() - LONGEST_SIGN)) ? found.start() : -1;
  }

  /** Where the end of the text begins that may yet turn out to be part of the prompt. */
  int startOfPossibleSign(CharSequence text) {
    Matcher found = sign.matcher(text).useTransparentBounds(true).useAnchoringBounds(false);
    int start = Math.max(0, text.length() - LONGEST_SIGN);
    while (start < text.length()
        && !found.region(start, text.length()).lookingAt()
        && !found.hitEnd()) {
      start++;
    }
    return start;
  }

  static String withoutEcho(String text, String typed) {
    return text.contains(typed) ? text.replaceFirst(Pattern.quote(typed) + "\\r?\\n", "") : text;
  }

  /** Turns true once that much time has passed. */
  public static BooleanSupplier lateAfter(Duration patience) {
    long began = System.nanoTime();
    return () -> System.nanoTime() - began > patience.toNanos();
  }

  private static String quoted(String printed) {
    return printed.isBlank()
        ? ""
        : " It printed: "
            + printed.substring(Math.max(0, printed.length() - LONGEST_QUOTE)).strip();
  }
}
