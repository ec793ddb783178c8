package org.urdb.personalities.prompt;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import org.urdb.agent.AgentProcess;
import org.urdb.agent.ChildProcess;
import org.urdb.agent.Command;
import org.urdb.agent.Halts;
import org.urdb.agent.Reply;
import org.urdb.core.DebugException;
import org.urdb.core.Filter;
import org.urdb.core.Goal;
import org.urdb.core.Halt;
import org.urdb.core.ProcessLost;
import org.urdb.core.commands.Astray;
import org.urdb.personalities.Outside;

/**
 * Our side of liburdb-rerun.so in one process, which is the debugger's terminal too. Its text has
 * one character for each byte.
 */
final class Rerun implements Prompt.Line, AutoCloseable {
  /** As enum doubt in rerun.h. */
  private static final long DOUBT_CLOCK = 1;

  private static final long DOUBT_THREADS = 2;

  /** A copy that says little is still heard this often. */
  private static final Duration BETWEEN_REPORTS = Duration.ofMillis(20);

  private static final String THREADS =
      "the program has started threads, and only the main one is run again";

  private final AgentProcess process;
  private final boolean isCopy;

  /** Null once the first halt has been heard. */
  private ChildProcess starting;

  private Halt halt;
  private boolean nextRunsProgram;
  private boolean nextIsAnnounced;
  private boolean hasRunAsCopy;
  private long doubts;
  private Outside outside = Outside.UNTOUCHED;

  /** For the real process, before its first halt. */
  Rerun(ChildProcess real) {
    process = real;
    starting = real;
    isCopy = false;
  }

  private Rerun(Rerun original) {
    process = original.process.fork();
    isCopy = true;
    halt = original.halt;
    hasRunAsCopy = original.hasRunAsCopy;
    doubts = original.doubts;
  }

  Rerun fork() {
    return new Rerun(this);
  }

  long pid() {
    return process.pid();
  }

  boolean isCopy() {
    return isCopy;
  }

  /** {@code unheard} is typed for a child or a thread that comes to the prompt. */
  void prepare(Path log, long limitBytes, int pauseSignal, boolean isSelfTimed, String unheard) {
    process.ask(new Command("answer-unheard").add(unheard + "\n"));
    if (!process
        .ask(
            new Command("open-log")
                .add(limitBytes)
                .add(pauseSignal)
                .add(isSelfTimed)
                .add(log.toString()))
        .flag()) {
      throw new DebugException("Cannot write " + log + ".");
    }
  }

  /**
   * Says that the next command lets the program run, maybe only once it has printed something. What
   * happens at the prompt is not logged.
   */
  void nextRunsProgram(boolean onceAnnounced) {
    nextRunsProgram = true;
    nextIsAnnounced = onceAnnounced;
    hasRunAsCopy |= isCopy;
  }

  @Override
  public void type(String command) {
    process.ask(
        new Command("type")
            .add(nextRunsProgram)
            .add(nextIsAnnounced)
            .add((command + "\n").getBytes(UTF_8)));
    nextRunsProgram = false;
    nextIsAnnounced = false;
  }

  @Override
  public String listen(Runnable whileWaiting) {
    if (halt != null && halt.cause() == Halt.Cause.DIVERGED) {
      throw new Astray(halt.detail() + ((doubts & DOUBT_THREADS) == 0 ? "" : "; " + THREADS));
    }
    Reply said;
    try {
      halt =
          Halts.haltIn(starting == null ? run(whileWaiting) : starting.awaitGreeting(whileWaiting));
      starting = null;
      said = process.ask(new Command("said"));
    } catch (ProcessLost gone) {
      if (isCopy) {
        throw gone;
      }
      return null;
    }
    String text = new String(said.bytes(), ISO_8859_1);
    doubts = said.number();
    outside = Outside.from(said);
    return text;
  }

  private Reply run(Runnable whileWaiting) {
    Duration slice = isCopy ? BETWEEN_REPORTS : Duration.ZERO;
    Goal goal =
        new Goal(
            Optional.empty(),
            Filter.NONE,
            Filter.ANY_THREAD,
            slice,
            Duration.ZERO,
            false,
            () -> false);
    // A process that halts all the time never leaves us waiting.
    whileWaiting.run();
    return process.ask(Halts.run(goal), whileWaiting);
  }

  @Override
  public boolean mayBeWaiting() {
    return halt.cause() == Halt.Cause.MATCH;
  }

  /** On a shared terminal: the program's part of what was said goes to its standard output. */
  void print(String text, boolean endsAtPrompt) {
    if (endsAtPrompt || !(isCopy || text.isEmpty())) {
      byte[] bytes = isCopy ? new byte[0] : text.getBytes(ISO_8859_1);
      process.ask(new Command("print").add(endsAtPrompt).add(bytes.length).add(bytes));
    }
  }

  /** On a shared terminal: it is the program that waits for input. */
  void letProgramRead() {
    process.ask(new Command("let-program-read"));
  }

  /** What the latest command has wanted of the world, if this is a copy. */
  Outside outside() {
    return outside;
  }

  Optional<String> doubt() {
    if (!hasRunAsCopy || doubts == 0) {
      return Optional.empty();
    }
    return Optional.of(
        (doubts & DOUBT_CLOCK) == 0
            ? THREADS
            : "the clock was read at other points than in the real run, so times may be wrong here");
  }

  @Override
  public void close() {
    process.close();
  }
}
