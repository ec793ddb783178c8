package org.urdb.core.commands;

import java.time.Duration;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.urdb.core.Bookmark;
import org.urdb.core.Checkpoint;
import org.urdb.core.CheckpointEngine;
import org.urdb.core.Execution;
import org.urdb.core.Host;
import org.urdb.core.Limits;
import org.urdb.core.Timeline;

/** Runs the real process by commands, and gives out processes at the stops of its past. */
public final class CommandEngine implements CheckpointEngine {
  /** Commands that took this long are worth a checkpoint, which spares a copy repeating them. */
  private static final Duration BETWEEN_CHECKPOINTS = Duration.ofMillis(30);

  final CommandHistory history;
  final Expansion expansion;
  final Copies copies;
  private final Stepper real;
  private long nanosSinceCheckpoint;

  private CommandEngine(Stepper real, Stop first, Limits limits, Host host) {
    this.real = real;
    history = new CommandHistory(first);
    copies = new Copies(history, real, limits);
    expansion = new Expansion(history, copies, host);
    copies.pinPresent();
  }

  /** The real process stands at its first stop. Its copies last until their keeper goes. */
  public static Timeline timelineOf(Stepper real, Stop first, Limits limits, Host host) {
    CommandEngine engine = new CommandEngine(real, first, limits, host);
    return new Timeline(CommandExecution.atPresent(engine), engine, limits, host);
  }

  /**
   * Gives the real process one command, which passes no stop that would end {@code wanted}. Returns
   * whether that was paused.
   */
  boolean advance(Leap wanted, BooleanSupplier pause) {
    Stop from = history.at(history.present());
    boolean leaps = from.depth() > wanted.depth() && (wanted.depth() == 0 || real.canFinish());
    long began = System.nanoTime();
    boolean isPause = false;
    if (leaps && from.kind() == Stop.Kind.LINE) {
      Stepper.Landing landing = real.leap(wanted, pause);
      history.addLeap(wanted, landing, System.nanoTime() - began);
      isPause = landing.isPause();
    } else {
      real.step(
          1,
          stop -> {
            history.add(history.lastLeg(), stop);
            return true;
          });
    }
    nanosSinceCheckpoint += System.nanoTime() - began;
    if (history.at(history.present()).kind() == Stop.Kind.GONE) {
      return false;
    }
    if (isPause) {
      copies.pinPresent();
    } else if (nanosSinceCheckpoint > BETWEEN_CHECKPOINTS.toNanos()) {
      copies.keep(history.present());
      nanosSinceCheckpoint = 0;
    }
    return isPause;
  }

  <T> T edit(Function<Stepper, T> change) {
    Leg last = history.lastLeg();
    if (last.start > 0 && last.stops.size() == 1) {
      var unused = expansion.variablesAtLanding(history.legOf(last.start - 1));
    }
    try {
      return change.apply(real);
    } finally {
      copies.pinPresent();
    }
  }

  Optional<String> doubtAt(long tick) {
    Leg leg = history.legOf(tick);
    return leg.doubt
        .filter(any -> tick > leg.leapTick)
        .or(() -> copies.at(tick).doubt())
        .map(why -> "Re-execution differed, or may have: " + why + ".");
  }

  @Override
  public Checkpoint take(Execution execution) {
    return new Bookmark(((CommandExecution) execution).copy()::copy);
  }

  @Override
  public boolean keepsOwnCheckpoints() {
    return true;
  }

  @Override
  public Duration worthACheckpoint() {
    return Duration.ofDays(1);
  }

  @Override
  public boolean holdsThreads() {
    return true;
  }

  @Override
  public long usedTicksBefore(long tick) {
    return history.stopsBefore(tick);
  }

  @Override
  public void countAllTicks() {
    for (Leg leg = history.legOf(0); leg.next != null; leg = leg.next) {
      expansion.finish(leg);
    }
  }

  @Override
  public long tickAfterUsing(long ticks) {
    return history.tickAfter(ticks);
  }

  @Override
  public Duration slowdown(Execution real) {
    return Duration.ZERO;
  }

  @Override
  public long earliestProgress(Execution real) {
    return 0;
  }

  @Override
  public long forgetBefore(Execution real, long progress) {
    return 0;
  }
}
