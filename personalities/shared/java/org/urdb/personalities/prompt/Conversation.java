package org.urdb.personalities.prompt;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.urdb.core.DebugException;
import org.urdb.personalities.Helper;

/**
 * Talks to the debugger in one process, and sorts what is printed into the helper's facts, the
 * debugger's own words and the program's output.
 */
final class Conversation {
  /** Of the debugger's own words, so much is kept to explain a failure. */
  private static final int KEPT_WORDS = 8192;

  /** What all processes of a run have in common. */
  static final class Setting {
    final Description description;
    private final UUID token;
    private final String mark;
    private final Pattern sign;
    private final boolean isShared;

    /** A loop makes the same few stops over and over. */
    private final Map<String, Fact> stops = new HashMap<>();

    private boolean programHasRead;

    /** {@code mark} begins each fact. The program does not know it. */
    Setting(Description description, UUID mark) {
      token = mark;
      this.description = description;
      this.mark = mark + "\t";
      sign = Prompt.signOf(description.get(Key.PROMPT));
      isShared = !description.hasOwnTerminal();
    }

    private Fact factOf(String line) {
      return line.startsWith("stop\t")
          ? stops.computeIfAbsent(line, Fact::parse)
          : Fact.parse(line);
    }
  }

  final Rerun process;
  private final Setting setting;
  private final Prompt prompt;

  /** What {@code where} gives at this prompt. Null if it has not been asked. */
  private List<Fact> where;

  Conversation(Setting setting, Rerun process) {
    this.setting = setting;
    this.process = process;
    prompt = new Prompt(setting.description.name(), setting.sign, process);
  }

  Conversation fork() {
    return new Conversation(setting, process.fork());
  }

  List<Fact> awaitFirstPrompt(BooleanSupplier givenUp) {
    List<Fact> facts = new ArrayList<>();
    prompt.await(listener(facts::add, false), givenUp);
    return facts;
  }

  /** For a command that leaves the program where it is. */
  List<Fact> ask(String command, BooleanSupplier givenUp) {
    List<Fact> facts = new ArrayList<>();
    prompt.exchange(command, listener(facts::add, false), givenUp);
    return facts;
  }

  List<Fact> where(BooleanSupplier givenUp) {
    return where == null ? ask(setting.description.get(Key.WHERE), givenUp) : where;
  }

  /**
   * For a command that runs the program, with its count or depth. It is left running if {@code
   * facts} returns false.
   */
  void run(Key key, int number, Predicate<Fact> facts, BooleanSupplier givenUp) {
    where = null;
    process.nextRunsProgram(setting.description.get(key).contains("{mark}"));
    String command =
        setting.description.command(
            key, Map.of("count", number, "depth", number, "mark", setting.token));
    prompt.exchange(command, listener(facts, true), givenUp);
  }

  private Prompt.Listener listener(Predicate<Fact> facts, boolean runsProgram) {
    return (text, looksLikePrompt) -> {
      if (!takeFacts(text, facts)) {
        return true;
      }
      if (runsProgram && setting.isShared) {
        return passOutputOn(text, looksLikePrompt);
      }
      if (process.mayBeWaiting() && !looksLikePrompt) {
        throw prompt.missed(text);
      }
      if (text.length() > 2 * KEPT_WORDS && text.indexOf(setting.mark) < 0) {
        text.delete(0, text.length() - KEPT_WORDS);
      }
      return looksLikePrompt;
    };
  }

  private boolean takeFacts(StringBuilder text, Predicate<Fact> facts) {
    StringBuilder rest = new StringBuilder();
    int from = 0;
    for (int start = text.indexOf(setting.mark);
        start >= 0;
        start = text.indexOf(setting.mark, from)) {
      int end = text.indexOf("\n", start);
      if (end < 0) {
        break;
      }
      rest.append(text, from, start);
      from = end + 1;
      if (!facts.test(setting.factOf(text.substring(start + setting.mark.length(), end)))) {
        return false;
      }
    }
    text.replace(0, from, rest.toString());
    return true;
  }

  /** Returns whether the debugger is at its prompt. */
  private boolean passOutputOn(StringBuilder text, boolean looksLikePrompt) {
    if (looksLikePrompt && isDebuggerReading()) {
      process.print(text.substring(0, prompt.startOfSign(text)), true);
      return true;
    }
    int unfinishedFact = text.indexOf(setting.mark);
    int end =
        process.mayBeWaiting()
            ? text.length()
            : unfinishedFact >= 0 ? unfinishedFact : prompt.startOfPossibleSign(text);
    process.print(text.substring(0, end), prompt.startOfSign(text) >= 0);
    text.delete(0, end);
    if (process.mayBeWaiting()) {
      setting.programHasRead = true;
      process.letProgramRead();
    }
    return false;
  }

  /** The program may have printed a prompt and be reading too. Only the debugger answers a copy. */
  private boolean isDebuggerReading() {
    if (process.isCopy() && !setting.programHasRead) {
      return true;
    }
    Conversation copy = fork();
    try {
      List<Fact> facts = copy.where(Prompt.lateAfter(Helper.PATIENCE));
      where = facts.isEmpty() ? null : facts;
    } catch (DebugException noDebugger) {
      where = null;
    } finally {
      copy.process.close();
    }
    return where != null;
  }
}
