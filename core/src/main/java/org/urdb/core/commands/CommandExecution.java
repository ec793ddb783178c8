package org.urdb.core.commands;

import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.urdb.core.Breakpoint;
import org.urdb.core.DebugException;
import org.urdb.core.Execution;
import org.urdb.core.Filter;
import org.urdb.core.Goal;
import org.urdb.core.Halt;
import org.urdb.core.Match;
import org.urdb.core.Moment;
import org.urdb.core.Position;

/** A place in the command history. Only at the present does running it run a process. */
public final class CommandExecution implements Execution {
  private final CommandEngine engine;
  private final CommandHistory history;
  private final boolean isReal;
  private long tick;
  private Halt halt;

  /** For edits in the past. Null in any other. */
  private Stepper scratch;

  private CommandExecution(CommandEngine engine, long tick, boolean isReal) {
    this.engine = engine;
    this.tick = tick;
    this.isReal = isReal;
    history = engine.history;
    haltWith(Halt.Cause.MATCH, stop().opensCall());
  }

  static CommandExecution atPresent(CommandEngine engine) {
    return new CommandExecution(engine, engine.history.present(), true);
  }

  CommandExecution copy() {
    return new CommandExecution(engine, tick, false);
  }

  /** One with a process of its own, which {@link #edit} changes. */
  public CommandExecution scratchCopy() {
    CommandExecution copy = copy();
    copy.scratch = fork();
    return copy;
  }

  public Stop stop() {
    return history.at(tick);
  }

  public boolean isAtPresent() {
    return tick == history.present();
  }

  /** A process at this stop, for the caller to look at and close. */
  public Stepper fork() {
    return (scratch == null ? engine.copies.at(tick) : scratch).fork();
  }

  /** For a stop that the user sees. Coming back to it then runs nothing again. */
  public void keep() {
    engine.copies.keep(tick);
  }

  public <T> T edit(Function<Stepper, T> change) {
    return scratch == null ? engine.edit(change) : change.apply(scratch);
  }

  /** Why this may not be just what the program had here. */
  public Optional<String> doubt() {
    return engine.doubtAt(tick);
  }

  @Override
  public Halt halt() {
    return halt;
  }

  @Override
  public Halt run(Goal goal) {
    Filter filter = goal.filter();
    if (!filter.ends().isEmpty()) {
      throw new DebugException(
          "This debugger does not tell when a call returns, which that needs.");
    }
    Leap wanted = Leap.towards(filter);
    long limit = goal.limit().map(Position::tick).orElse(Long.MAX_VALUE);
    while (true) {
      boolean isPause = isReal && engine.advance(wanted, goal.interrupted());
      tick = isReal ? history.present() : next(wanted, limit);
      boolean matches = isMatch(match(filter));
      if (matches || tick >= limit || stop().kind() != Stop.Kind.LINE) {
        // A step must not end in a new call that has the number of an old one.
        boolean isAwaited = filter.calls().contains((long) stop().depth());
        return haltWith(
            tick >= limit ? Halt.Cause.LIMIT : Halt.Cause.MATCH,
            isAwaited ? opensCallAsFarAsKnown() : stop().opensCall());
      }
      if (isReal && goal.interrupted().getAsBoolean()) {
        return haltWith(Halt.Cause.PAUSE, stop().opensCall());
      }
      if (isPause) {
        return haltWith(Halt.Cause.ASKED, stop().opensCall());
      }
    }
  }

  /** The next stop that may be the limit, or one that would end {@code wanted}. */
  private long next(Leap wanted, long limit) {
    Leg leg = history.legOf(tick);
    if (tick >= leg.leapTick && leg.isPassedBy(wanted)) {
      if (limit > leg.start + Leg.MOST_STOPS) {
        return leg.next.start;
      }
      if (tick < leg.lastTick()) {
        return Math.max(tick + 1, Math.min(limit, leg.lastTick()));
      }
    }
    if (tick == leg.lastTick() && !leg.isExpanded) {
      engine.expansion.advance(leg);
    }
    return tick < leg.lastTick() ? tick + 1 : leg.next.start;
  }

  private Halt haltWith(Halt.Cause causeAtLine, boolean opensCall) {
    Stop stop = stop();
    Set<Halt.Flag> flags = EnumSet.noneOf(Halt.Flag.class);
    if (stop.kind() == Stop.Kind.LINE) {
      flags.add(Halt.Flag.AT_STOP);
    }
    if (opensCall) {
      flags.add(Halt.Flag.OPENS_CALL);
    }
    Halt.Cause cause =
        switch (stop.kind()) {
          case LINE -> causeAtLine;
          case ERROR -> Halt.Cause.FATAL;
          case END -> Halt.Cause.EXIT;
          case GONE -> Halt.Cause.ENDED;
        };
    Moment at = new Moment(tick, 1, 0);
    halt = new Halt(cause, flags, at, at, stop.depth(), Halt.MAIN_THREAD, Duration.ZERO, 0, "");
    return halt;
  }

  /** The real process has moved, so its run must not fail for want of a past. */
  private boolean opensCallAsFarAsKnown() {
    try {
      return opensCall(tick);
    } catch (DebugException unknown) {
      if (!isReal) {
        throw unknown;
      }
      return false;
    }
  }

  @Override
  public boolean provesToOpenCall() {
    return opensCall(tick);
  }

  /** Where a leap has landed, that may be known only from the stop before. */
  private boolean opensCall(long at) {
    Stop stop = history.at(at);
    if (at == 0 || at != history.legOf(at).start || stop.kind() != Stop.Kind.LINE) {
      return stop.opensCall();
    }
    Leg before = history.legOf(at - 1);
    if (!before.isExpanded && before.leap.depth() > 0 && history.isPastFirstLine(stop)) {
      return false;
    }
    engine.expansion.finish(before);
    return history.at(at).opensCall();
  }

  @Override
  public Match match(Filter filter) {
    return stop().match(filter, this::opensCallAsFarAsKnown);
  }

  private static boolean isMatch(Match match) {
    return match.endsStep() || !match.breakpoints().isEmpty();
  }

  @Override
  public List<Long> calls() {
    return LongStream.iterate(stop().depth(), depth -> depth > 0, depth -> depth - 1)
        .boxed()
        .toList();
  }

  /** It is exact, so that a search need not look through the ticks that a leap has left unused. */
  @Override
  public long firstTickWithoutMatch(Filter filter) {
    Leap wanted = Leap.towards(filter);
    long earlier = tick;
    while (earlier > 0) {
      Leg leg = history.legOf(earlier - 1);
      if (earlier - 1 <= leg.lastTick()) {
        earlier--;
      } else if (leg.isPassedBy(wanted)) {
        earlier = leg.leapTick;
      } else {
        engine.expansion.finish(leg);
        earlier = leg.lastTick();
      }
      long at = earlier;
      if (isMatch(history.at(at).match(filter, () -> opensCall(at)))) {
        return at + 1;
      }
    }
    return 0;
  }

  @Override
  public void getReadyToBeShown() {
    var unused = engine.copies.at(tick);
  }

  /** A copy is checked against the history as it runs. */
  @Override
  public long fingerprint(boolean thorough) {
    return tick;
  }

  @Override
  public void renumber(long tick) {
    throw new IllegalStateException("Every stop has its moment already.");
  }

  @Override
  public boolean canScout() {
    return false;
  }

  @Override
  public boolean adoptConditions(List<Breakpoint> breakpoints) {
    return false;
  }

  @Override
  public void close() {
    if (scratch != null) {
      scratch.close();
    }
  }
}
