package org.urdb.adapter.session;

import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.urdb.agent.TracingDebugger;
import org.urdb.agent.View;
import org.urdb.core.Breakpoint;
import org.urdb.core.DebugException;
import org.urdb.core.Execution;
import org.urdb.core.FollowedProcess;
import org.urdb.core.Halt;
import org.urdb.core.ProcessHost;
import org.urdb.core.Stops;
import org.urdb.core.Unknowable;

/** Serves one process with its debugger's evaluations. */
final class SessionHost implements ProcessHost {
  /** An expression in braces, in a log point's message. */
  private static final Pattern PLACEHOLDER = Pattern.compile("\\{((?:[^{}]|\\{[^{}]*+})++)}");

  private final Subject subject;
  private final Run run;
  private final FrontEnd frontEnd;
  private final Function<ProcessHost, Stops> stops;
  private final Returns returns;
  private volatile Stops wanted;

  SessionHost(
      Subject subject,
      Run run,
      FrontEnd frontEnd,
      Function<ProcessHost, Stops> stops,
      Returns returns) {
    this.returns = returns;
    this.subject = subject;
    this.run = run;
    this.frontEnd = frontEnd;
    this.stops = stops;
  }

  static Subject subjectOf(FollowedProcess process) {
    return ((SessionHost) process.host()).subject;
  }

  /** A condition that fails stops the program, or the user would never learn of the mistake. */
  @Override
  public boolean holds(Breakpoint breakpoint, Execution execution) {
    try (View view = subject.debugger().view(execution)) {
      return view.holds(breakpoint.condition());
    } catch (Unknowable doubt) {
      throw doubt;
    } catch (DebugException failure) {
      frontEnd.say(
          "The condition '" + breakpoint.condition() + "' failed: " + failure.getMessage());
      return true;
    }
  }

  @Override
  public void log(Breakpoint breakpoint, Execution execution) {
    run.drainOutput();
    try (View view = subject.debugger().view(execution)) {
      String frame = view.frames(execution.halt().thread()).get(0).handle();
      frontEnd.say(
          PLACEHOLDER
              .matcher(breakpoint.logMessage())
              .replaceAll(found -> Matcher.quoteReplacement(shown(view, found.group(1), frame))));
    }
  }

  private static String shown(View view, String expression, String frame) {
    try {
      return view.evaluate(expression, frame)
          .text()
          .replaceFirst("(?s)^(?:0x\\p{XDigit}+ )?(['\"])(.*)\\1$", "$2");
    } catch (DebugException failure) {
      return "<" + failure.getMessage() + ">";
    }
  }

  @Override
  public boolean showsReturns() {
    return subject.debugger() instanceof TracingDebugger;
  }

  @Override
  public void returned(long call, Execution execution) {
    returns.keep(call, execution, subject.debugger());
  }

  /** A process that can leave a past behind halts at every ending, so that the past reaches it. */
  @Override
  public Stops stops() {
    Stops now = stops.apply(this);
    wanted = now;
    return new Stops(
        now.breakpoints(),
        now.watches(),
        now.raised(),
        now.fatal(),
        now.exit() || leavesPastBehind(),
        now.failedTests());
  }

  @Override
  public boolean showsEnding(Halt halt, boolean stepping) {
    return Endings.isShown(halt, subject, wanted, stepping);
  }

  @Override
  public boolean isMain() {
    return subject.isMain();
  }

  @Override
  public boolean leavesPastBehind() {
    return subject.pid() != 0;
  }

  /**
   * A signal kills at once. After an error a traced interpreter cleans up, and halts at its end.
   */
  @Override
  public boolean endsUnseenAfter(Halt crash) {
    return !crash.detail().isEmpty() || !(subject.debugger() instanceof TracingDebugger);
  }

  @Override
  public String label() {
    return subject.label();
  }
}
