package org.urdb.core.commands;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.urdb.core.Limits;
import org.urdb.core.ProcessLost;
import org.urdb.core.Thinning;

/**
 * Keeps the checkpoints, and brings a copy from one to any known stop by the history's commands.
 */
final class Copies {
  /** However tight the memory, a search needs a few. */
  private static final int FEWEST = 4;

  /** A pinned one holds a state that no commands lead to. */
  private record Kept(Stepper process, boolean pinned) {}

  private final NavigableMap<Long, Kept> kept = new TreeMap<>();
  private final CommandHistory history;
  private final Stepper real;
  private final Limits limits;

  /** It serves for as long as the stops that are wanted lead forwards. */
  private Stepper runner;

  private long runnersTick;

  Copies(CommandHistory history, Stepper real, Limits limits) {
    this.history = history;
    this.real = real;
    this.limits = limits;
  }

  /** A process at that stop. It may be forked, but neither run nor closed. */
  Stepper at(long tick) {
    if (tick == history.present() && history.at(tick).kind() != Stop.Kind.GONE) {
      return real;
    }
    Map.Entry<Long, Kept> nearest = kept.floorEntry(tick);
    while (!leadsTo(nearest.getKey(), tick)) {
      nearest = kept.lowerEntry(nearest.getKey());
    }
    if (nearest.getKey() == tick) {
      return nearest.getValue().process();
    }
    if (runner == null || runnersTick < nearest.getKey() || !leadsTo(runnersTick, tick)) {
      dropRunner();
      runner = forkOf(nearest);
      runnersTick = nearest.getKey();
      return runner == null ? at(tick) : runTo(tick);
    }
    return runTo(tick);
  }

  /** Returns null if the checkpoint has been killed, and another can take its place. */
  private Stepper forkOf(Map.Entry<Long, Kept> checkpoint) {
    try {
      return checkpoint.getValue().process().fork();
    } catch (ProcessLost killed) {
      if (checkpoint.getValue().pinned()) {
        throw killed;
      }
      kept.remove(checkpoint.getKey()).process().close();
      return null;
    }
  }

  /** A leap can be repeated only from its start. */
  private boolean leadsTo(long from, long to) {
    Leg leg = history.legOf(from);
    return from <= to && (from <= leg.leapTick || to <= leg.lastTick());
  }

  private Stepper runTo(long tick) {
    try {
      while (runnersTick < tick) {
        Leg leg = history.legOf(runnersTick);
        long last = tick <= leg.lastTick() ? tick : leg.leapTick;
        if (runnersTick < last) {
          runner.step((int) (last - runnersTick), stop -> expect(stop, ++runnersTick));
        } else {
          Stop landing = runner.leap(leg.leap, () -> false).stop();
          runnersTick = leg.next.start;
          expect(landing, runnersTick);
        }
      }
      return runner;
    } catch (RuntimeException failure) {
      dropRunner();
      throw failure;
    }
  }

  private boolean expect(Stop stop, long tick) {
    Stop known = history.at(tick);
    if (!stop.isAtPlaceOf(known)) {
      throw Astray.between(stop, known);
    }
    return true;
  }

  /**
   * A copy at that stop, for the caller to run on. It is the same one from stride to stride, since
   * a fork gets slower with each generation of forks that is behind it.
   */
  Stepper takeAt(long tick) {
    keep(tick);
    if (runner == null || runnersTick != tick) {
      return at(tick).fork();
    }
    Stepper taken = runner;
    runner = null;
    return taken;
  }

  void giveBack(Stepper copy, long tick) {
    dropRunner();
    runner = copy;
    runnersTick = tick;
  }

  /** Leaves a checkpoint at that stop, unless there is one. */
  void keep(long tick) {
    if (!kept.containsKey(tick)) {
      adopt(tick, at(tick).fork(), false);
    }
  }

  /** No commands lead to the state that the real process has now. */
  void pinPresent() {
    adopt(history.present(), real.fork(), true);
  }

  private void adopt(long tick, Stepper process, boolean pinned) {
    Kept replaced = kept.put(tick, new Kept(process, pinned));
    if (replaced != null) {
      replaced.process().close();
    }
    long affordable = limits.memoryBytes() / Math.max(1, process.bytes());
    while (kept.size() > Math.max(FEWEST, Math.min(limits.checkpoints(), affordable))) {
      if (!dropLeastMissed(tick)) {
        return;
      }
    }
  }

  private boolean dropLeastMissed(long focus) {
    List<Long> ticks = List.copyOf(kept.keySet());
    long[] nanos = history.nanosUpTo(ticks);
    int victim =
        Thinning.leastMissed(
            nanos, nanos[ticks.indexOf(focus)], i -> !kept.get(ticks.get(i)).pinned());
    if (victim >= 0) {
      kept.remove(ticks.get(victim)).process().close();
    }
    return victim >= 0;
  }

  private void dropRunner() {
    if (runner != null) {
      runner.close();
      runner = null;
    }
  }
}
