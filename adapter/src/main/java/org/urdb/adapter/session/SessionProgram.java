package org.urdb.adapter.session;

import java.util.function.Consumer;
import org.urdb.core.FollowedProcess;
import org.urdb.core.ProcessHost;
import org.urdb.core.Program;
import org.urdb.core.Stops;

/**
 * The debug session as {@link Program}: gives one run's processes the user's pauses and breakpoint
 * changes.
 */
final class SessionProgram implements Program {
  private final Run run;
  private final Settings settings;
  private final FrontEnd frontEnd;
  private final Breakpoints breakpoints;
  private final Consumer<FollowedProcess> newcomers;
  final Returns returns = new Returns();
  private boolean terminating;

  SessionProgram(
      Run run,
      Settings settings,
      FrontEnd frontEnd,
      Breakpoints breakpoints,
      Consumer<FollowedProcess> newcomers) {
    this.run = run;
    this.settings = settings;
    this.frontEnd = frontEnd;
    this.breakpoints = breakpoints;
    this.newcomers = newcomers;
  }

  ProcessHost hostFor(Subject subject) {
    return new SessionHost(subject, run, frontEnd, this::stopsFor, returns);
  }

  /** While the program is being asked to end, only breakpoints stop it. */
  void setTerminating(boolean now) {
    terminating = now;
  }

  private Stops stopsFor(ProcessHost process) {
    Stops wanted = breakpoints.stops(settings, process);
    return terminating
        ? new Stops(wanted.breakpoints(), wanted.watches(), false, false, false)
        : wanted;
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
  public void applyNewStops() {
    frontEnd.applyBreakpointChanges();
  }

  @Override
  public void welcome(FollowedProcess process) {
    newcomers.accept(process);
    breakpoints.alsoUse(SessionHost.subjectOf(process).debugger(), frontEnd::breakpointChanged);
  }

  @Override
  public boolean hasExited() {
    return run.exit().isDone();
  }

  @Override
  public boolean hasStragglers() {
    return run.hasStragglers();
  }

  @Override
  public boolean stopsAtEnd() {
    return settings.stopOnExit() && !settings.noDebug() && awaitsOrphans();
  }

  @Override
  public boolean awaitsOrphans() {
    return !terminating && !run.exit().isCompletedExceptionally();
  }

  @Override
  public boolean sparesOrphans() {
    return settings.isRecording();
  }
}
