package org.urdb.core;

import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Opens replays, each from the nearest checkpoint. */
final class Past {
  /** On the way to a moment, a checkpoint is left each time the distance has shrunk this much. */
  private static final int APPROACH_FACTOR = 8;

  final History history;
  final Checkpoints checkpoints;
  final CheckpointEngine engine;
  final Host host;
  final WatchedObjects objects = new WatchedObjects(this);
  private final Set<Moment> verifiedLegs = ConcurrentHashMap.newKeySet();
  private boolean changesCheckpoints = true;

  Past(History history, Checkpoints checkpoints, CheckpointEngine engine, Host host) {
    this.history = history;
    this.checkpoints = checkpoints;
    this.engine = engine;
    this.host = host;
  }

  /** For a thread that replays beside others. It leaves the checkpoints as they are. */
  Past sharedWith(Host other) {
    Past shared = new Past(history, checkpoints, engine, other);
    shared.changesCheckpoints = false;
    return shared;
  }

  Optional<Probes> probesOf(Execution execution) {
    return engine.replaysFreely() ? execution.probes() : Optional.empty();
  }

  /**
   * Returns a replay at the moment, or if that is the start of a tick, as soon after as it can be.
   */
  Replay visit(Moment moment) {
    if (moment.isBefore(history.first())) {
      throw new DebugException("That part of the past has been forgotten.");
    }
    Replay replay = restore(moment);
    try {
      for (long distance = (moment.tick() - replay.passed().tick()) / APPROACH_FACTOR;
          changesCheckpoints && !engine.keepsOwnCheckpoints() && distance >= APPROACH_FACTOR;
          distance /= APPROACH_FACTOR) {
        Duration before = replay.execution().halt().processorTime();
        replay.runTo(Moment.startOf(moment.tick() - distance));
        if (!keepIfFarFrom(before, replay)) {
          break;
        }
      }
      replay.runTo(moment);
      return replay;
    } catch (RuntimeException failure) {
      replay.close();
      throw failure;
    }
  }

  /** Leaves a checkpoint where a replay is, if coming there from that processor time was slow. */
  boolean keepIfFarFrom(Duration before, Replay replay) {
    Halt now = replay.execution().halt();
    boolean isKept =
        changesCheckpoints
            && replay.halt().at().equals(replay.passed())
            && now.processorTime().minus(before).compareTo(engine.worthACheckpoint()) >= 0;
    if (isKept) {
      checkpoints.take(replay.passed(), replay.execution(), now.progress(), false);
      checkpoints.thin();
    }
    return isKept;
  }

  /** Returns a replay at the moment that is fit to be shown. */
  Replay show(Moment moment) {
    Replay replay = visit(moment);
    try {
      confirm(replay);
      return replay;
    } catch (RuntimeException failure) {
      replay.close();
      throw failure;
    }
  }

  /**
   * Before a replay is shown to the user, a copy of it runs on to the end of its leg. If anything
   * that the log does not cover has entered the program's state, it shows there.
   */
  void confirm(Replay replay) {
    replay.execution().getReadyToBeShown();
    if (history.isKnown(replay.passed())) {
      return;
    }
    Waypoint end = history.after(replay.passed());
    if (!end.isAtApproach() || verifiedLegs.contains(end.moment())) {
      return;
    }
    try (Checkpoint here = engine.take(replay.execution());
        Replay ahead = new Replay(this, here.restore(), replay.passed())) {
      ahead.runTo(end.moment());
    }
  }

  /** A replay has come to the end of this leg in the state that the program had there. */
  void noteVerified(Waypoint end) {
    verifiedLegs.add(end.moment());
  }

  private Replay restore(Moment moment) {
    while (true) {
      Checkpoints.Kept nearest = checkpoints.atOrBefore(moment).orElseThrow(ProcessLost::new);
      try {
        return new Replay(this, nearest.checkpoint().restore(), nearest.moment());
      } catch (ProcessLost lost) {
        if (!changesCheckpoints) {
          throw lost;
        }
        checkpoints.drop(nearest.moment());
      }
    }
  }

  /**
   * Counts the way to a position that a replay met after {@code passed}, with no waypoint between.
   */
  Moment locate(Position position, Moment passed) {
    if (position instanceof Moment counted) {
      return counted;
    }
    try (Replay replay = visit(passed.orLater(Moment.startOf(position.tick())))) {
      replay.countTo((Landmark) position);
      return replay.passed();
    }
  }

  /**
   * Where a search for stops before a replay's halt may end. At a return to a library, which has no
   * moment, the replay is taken on to the next stop.
   */
  Moment endOfSearchBy(Replay replay) {
    Halt halt = replay.halt();
    if (halt.at() instanceof Landmark && !halt.at().equals(halt.approach())) {
      replay.runToStop(history.present());
    }
    return locate(replay.halt().at(), replay.passed());
  }

  void requireOnTimeline(Halt halt) {
    if (!OnTimeline.has(engine, halt)) {
      throw new DebugException(
          "With this engine only the main thread has a past. In another you can go back over your "
              + "own steps, to a breakpoint, or to a stop on the timeline. The live engine has them all.");
    }
  }
}
