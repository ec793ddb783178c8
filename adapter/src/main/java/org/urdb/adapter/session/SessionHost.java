package org.urdb.adapter.session;

import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.urdb.agent.View;
import org.urdb.core.Breakpoint;
import org.urdb.core.DebugException;
import org.urdb.core.Execution;
import org.urdb.core.Host;
import org.urdb.core.Stops;
import org.urdb.core.Unknowable;

/** Serves a timeline with a debugger's evaluations and a front end's user. */
final class SessionHost implements Host {
  private static final Pattern HOLE = Pattern.compile("\\{((?:[^{}]|\\{[^{}]*+})++)}");

  private final Run run;
  private final FrontEnd frontEnd;
  private final Supplier<Stops> stops;

  SessionHost(Run run, FrontEnd frontEnd, Supplier<Stops> stops) {
    this.run = run;
    this.frontEnd = frontEnd;
    this.stops = stops;
  }

  /** A condition that fails stops the program, or the user would never learn of the mistake. */
  @Override
  public boolean holds(Breakpoint breakpoint, Execution execution) {
    try (View view = run.debugger().view(execution)) {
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
    try (View view = run.debugger().view(execution)) {
      String frame = view.frames(execution.halt().thread()).get(0).handle();
      frontEnd.say(
          HOLE.matcher(breakpoint.logMessage())
              .replaceAll(hole -> Matcher.quoteReplacement(shown(view, hole.group(1), frame))));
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
  public void notice(String message) {
    frontEnd.say(message);
  }

  @Override
  public void progress(double place) {
    frontEnd.progress(place);
  }

  @Override
  public boolean interrupted() {
    return frontEnd.interrupted();
  }

  @Override
  public boolean hasNewStops() {
    return frontEnd.hasBreakpointChanges();
  }

  @Override
  public Stops takeNewStops() {
    frontEnd.applyBreakpointChanges();
    return stops.get();
  }
}
