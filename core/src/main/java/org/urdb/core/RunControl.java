package org.urdb.core;

/**
 * Passes pauses, breakpoint changes and progress between the debug session's thread and the thread
 * that runs one process. It is the {@link Host} of that process's timeline.
 */
final class RunControl implements Host {
  private final Thread owner;
  private final Program program;
  private final ProcessHost host;
  private final Runnable wakeOwner;
  private volatile boolean interrupted;
  private volatile boolean atPresent;
  private volatile double place = Double.NaN;
  private Stops stops;
  private boolean stopsAreChanging;
  private boolean stopsAreNew;
  private boolean awaitsStops;

  RunControl(Thread owner, Program program, ProcessHost host, Runnable wakeOwner) {
    this.owner = owner;
    this.program = program;
    this.host = host;
    this.wakeOwner = wakeOwner;
  }

  synchronized void letRun() {
    stops = host.stops();
    interrupted = atPresent = stopsAreChanging = stopsAreNew = false;
    place = Double.NaN;
  }

  synchronized Stops stops() {
    return stops;
  }

  void interrupt() {
    interrupted = true;
  }

  boolean isInterrupted() {
    return interrupted;
  }

  boolean isAtPresent() {
    return atPresent;
  }

  void passOnProgress() {
    double latest = place;
    place = Double.NaN;
    if (!Double.isNaN(latest)) {
      program.progress(latest);
    }
  }

  /** Has the process halt, and wait for {@link #giveNewStops}. */
  synchronized void announceNewStops() {
    stopsAreChanging = stopsAreNew = true;
  }

  synchronized boolean awaitsStops() {
    return awaitsStops;
  }

  synchronized void giveNewStops() {
    stopsAreChanging = false;
    notifyAll();
    stops = host.stops();
  }

  @Override
  public synchronized boolean hasNewStops() {
    return stopsAreNew;
  }

  @Override
  public synchronized Stops takeNewStops() {
    awaitsStops = true;
    wakeOwner.run();
    try {
      while (stopsAreChanging) {
        wait();
      }
    } catch (InterruptedException ending) {
      throw new Cancelled();
    }
    awaitsStops = stopsAreNew = false;
    return stops;
  }

  @Override
  public void leavesPast() {
    atPresent = true;
    wakeOwner.run();
  }

  @Override
  public boolean interrupted() {
    return isOwner() ? program.interrupted() : interrupted;
  }

  @Override
  public void progress(double now) {
    place = now;
    if (isOwner()) {
      passOnProgress();
    }
  }

  private boolean isOwner() {
    return Thread.currentThread().equals(owner);
  }

  @Override
  public boolean holds(Breakpoint breakpoint, Execution execution) {
    return host.holds(breakpoint, execution);
  }

  @Override
  public void log(Breakpoint breakpoint, Execution execution) {
    host.log(breakpoint, execution);
  }

  @Override
  public boolean showsReturns() {
    return host.showsReturns();
  }

  @Override
  public void returned(long call, Execution execution) {
    host.returned(call, execution);
  }

  @Override
  public void notice(String message) {
    program.notice(host.isMain() ? message : "In " + host.label() + ": " + message);
  }
}
