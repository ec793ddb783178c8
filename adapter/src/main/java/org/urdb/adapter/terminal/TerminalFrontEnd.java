package org.urdb.adapter.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.nio.file.InvalidPathException;
import java.time.Duration;
import java.util.stream.Collectors;
import org.urdb.adapter.commands.CommandTable.Result;
import org.urdb.adapter.session.DebugSession;
import org.urdb.adapter.session.FrontEnd;
import org.urdb.adapter.session.Outcome;
import org.urdb.adapter.session.Settings;
import org.urdb.adapter.session.Trip;
import org.urdb.adapter.session.UserBreakpoint;
import org.urdb.agent.CapturedTerminal;
import org.urdb.agent.Ptys;
import org.urdb.agent.Terminal;
import org.urdb.core.DebugException;

/** Debugs one program at a prompt. */
public final class TerminalFrontEnd implements FrontEnd {
  private static final Duration BETWEEN_UPDATES = Duration.ofMillis(500);
  private static final boolean INTERACTIVE = Ptys.isUserAtATerminal();
  private static final String CLEAR_LINE = "\033[K";

  private final PrintStream screen =
      new PrintStream(new FileOutputStream(FileDescriptor.out), true, UTF_8);
  private final DebugSession session = new DebugSession(this);
  private final Style style = Style.of(INTERACTIVE, System.getenv());
  private final Prompt prompt = new Prompt(session, style, this::print);
  private Keyboard keyboard;
  private CapturedTerminal program;
  private volatile boolean midLine;
  private boolean quitting;
  private boolean progressShown;
  private long nextProgress;

  public TerminalFrontEnd() {
    prompt.commands.add(
        "restart run", "", "Start the program afresh.", none -> Result.moving(session.restart()));
    prompt.commands.add(
        "quit q exit",
        "",
        "End the program and leave.",
        none -> {
          quitting = true;
          return Result.saying("");
        });
  }

  public void debug(Settings settings) {
    try (Keyboard opened =
        INTERACTIVE
            ? new InteractiveKeyboard(new Completion(prompt, session)::offer, style)
            : new PipedKeyboard(screen)) {
      keyboard = opened;
      Outcome first = session.launch(settings).make();
      warnOfRefusal(() -> show(first));
      while (!quitting) {
        keyboard.readCommand("(urdb) ").ifPresentOrElse(this::run, () -> quitting = true);
      }
    } finally {
      session.end();
    }
  }

  private void run(String line) {
    if (line.isBlank() || line.strip().startsWith("#")) {
      return;
    }
    nextProgress = System.nanoTime() + BETWEEN_UPDATES.toNanos();
    warnOfRefusal(
        () -> {
          Result result = prompt.run(line);
          print(result.text());
          result.trip().map(Trip::make).ifPresent(this::show);
        });
  }

  private void warnOfRefusal(Runnable work) {
    try {
      work.run();
    } catch (DebugException | InvalidPathException refused) {
      warn(refused.getMessage().replaceAll("\\s*\\n\\s*", " "));
    }
  }

  private void show(Outcome outcome) {
    if (!(outcome instanceof Outcome.Stopped stop)) {
      say("The program ended with status " + ((Outcome.Ended) outcome).status() + ".");
      return;
    }
    String ids =
        stop.landing().breakpoints().stream().map(id -> " " + id).collect(Collectors.joining(","));
    print(
        switch (stop.landing().reason()) {
          case FATAL, RAISED, TEST_FAILED -> style.error(stop.text());
          case EXIT -> stop.text();
          case BREAKPOINT -> "Breakpoint" + ids + ".";
          case WATCH -> ids.isEmpty() ? "" : "Watchpoint" + ids + ".";
          case ENTRY -> "This is the first stop.";
          default -> "";
        });
    if (session.hasStop()) {
      print(prompt.stack.selectThread(stop.thread()));
      print(prompt.values.atStop());
    }
  }

  @Override
  public Terminal openTerminal(Settings settings) {
    program = new CapturedTerminal(this::showOutput, true);
    return program;
  }

  @Override
  public void showOutput(String text) {
    screen.print(text);
    screen.flush();
    midLine = !text.endsWith("\n");
  }

  @Override
  public void say(String message) {
    print(FlagNames.in(message));
  }

  @Override
  public void warn(String message) {
    print(style.error(FlagNames.in(message)));
  }

  private synchronized void print(String message) {
    if (!message.isEmpty()) {
      screen.println((progressShown ? CLEAR_LINE : "") + (midLine ? "\n" : "") + message);
      midLine = false;
      progressShown = false;
    }
  }

  @Override
  public void breakpointChanged(UserBreakpoint breakpoint) {
    say(prompt.breakpoints.describe(breakpoint));
  }

  @Override
  public boolean interrupted() {
    if (program != null) {
      keyboard.feed(program, session::waiting);
    }
    return keyboard.interrupted();
  }

  @Override
  public boolean hasBreakpointChanges() {
    return false;
  }

  @Override
  public void applyBreakpointChanges() {}

  @Override
  public void progress(double place) {
    if (INTERACTIVE && System.nanoTime() > nextProgress) {
      screen.printf("Replaying, at %3.0f%% of the run. Ctrl-C cancels.\r", 100 * place);
      nextProgress = System.nanoTime() + BETWEEN_UPDATES.toNanos();
      progressShown = true;
    }
  }
}
