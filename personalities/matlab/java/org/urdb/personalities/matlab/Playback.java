package org.urdb.personalities.matlab;

import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.urdb.core.Breakpoint;
import org.urdb.core.Execution;
import org.urdb.core.Filter;
import org.urdb.core.Goal;
import org.urdb.core.Halt;
import org.urdb.core.Match;
import org.urdb.core.Moment;

/** A place in the record. At the record's end, running on has MATLAB add to it. */
final class Playback implements Execution {
  private static final Match NO_MATCH = new Match(false, false, List.of());

  private final Recorder recorder;
  private final Tape tape;
  private long index;
  private Halt halt;

  private Playback(Recorder recorder, long index) {
    this.recorder = recorder;
    this.index = index;
    tape = recorder.tape;
    haltWith(entry().kind().event().orElse(Halt.Cause.MATCH));
  }

  static Playback atPresent(Recorder recorder) {
    return new Playback(recorder, recorder.tape.last());
  }

  Playback copy() {
    return new Playback(recorder, index);
  }

  long index() {
    return index;
  }

  private Entry entry() {
    return tape.get(index);
  }

  @Override
  public Halt halt() {
    return halt;
  }

  @Override
  public Halt run(Goal goal) {
    Duration sliceEnd = entry().time().plus(goal.slice());
    while (index < tape.last() || recorder.recordNext()) {
      index++;
      Optional<Halt.Cause> cause = entry().kind().event().or(() -> causeToHalt(goal, sliceEnd));
      if (cause.isPresent()) {
        return haltWith(cause.get());
      }
    }
    return haltWith(Halt.Cause.ENDED);
  }

  private Optional<Halt.Cause> causeToHalt(Goal goal, Duration sliceEnd) {
    if (goal.limit().filter(limit -> !entry().moment().isBefore((Moment) limit)).isPresent()) {
      return Optional.of(Halt.Cause.LIMIT);
    }
    if (!match(goal.filter()).equals(NO_MATCH)) {
      return Optional.of(Halt.Cause.MATCH);
    }
    // Only the program itself is slow enough to be paused, or to need a slice.
    if (goal.limit().isPresent() || !entry().kind().isStop()) {
      return Optional.empty();
    }
    if (goal.interrupted().getAsBoolean()) {
      return Optional.of(Halt.Cause.PAUSE);
    }
    return Optional.of(Halt.Cause.SLICE).filter(any -> entry().time().compareTo(sliceEnd) >= 0);
  }

  private Halt haltWith(Halt.Cause cause) {
    Entry entry = entry();
    Set<Halt.Flag> flags =
        switch (entry.kind()) {
          case FIRST_STOP_OF_CALL -> EnumSet.of(Halt.Flag.AT_STOP, Halt.Flag.OPENS_CALL);
          case STOP -> EnumSet.of(Halt.Flag.AT_STOP);
          default -> EnumSet.noneOf(Halt.Flag.class);
        };
    halt =
        new Halt(
            cause,
            flags,
            entry.moment(),
            entry.moment(),
            entry.innermost().call(),
            Halt.MAIN_THREAD,
            entry.time(),
            index,
            "");
    return halt;
  }

  @Override
  public Match match(Filter filter) {
    return matchAt(entry(), filter);
  }

  private Match matchAt(Entry entry, Filter filter) {
    if (!entry.kind().isStop()) {
      return new Match(
          entry.returned() != 0 && entry.returned() == filter.returnOf(), false, List.of());
    }
    long call = entry.innermost().call();
    boolean opens = entry.kind() == Entry.Kind.FIRST_STOP_OF_CALL;
    return new Match(
        filter.everyStop()
            || filter.calls().contains(call)
            || (opens && call == filter.openingOf()),
        false,
        filter.breakpoints().stream()
            .filter(each -> isAt(each, entry.innermost(), opens))
            .map(Breakpoint::id)
            .toList());
  }

  private boolean isAt(Breakpoint breakpoint, Entry.Frame frame, boolean opens) {
    if (!breakpoint.path().isEmpty()) {
      return breakpoint.path().equals(frame.path())
          && recorder.code.files.linesStoppedBy(breakpoint).contains(frame.line());
    }
    String wanted = "." + breakpoint.function();
    String name = "." + frame.name();
    return breakpoint.function().isEmpty()
        || (opens && (name.endsWith(wanted) || wanted.endsWith(name)));
  }

  @Override
  public List<Long> calls() {
    return entry().frames().stream().map(Entry.Frame::call).filter(call -> call != 0).toList();
  }

  @Override
  public long firstTickWithoutMatch(Filter filter) {
    for (long earlier = index; earlier >= tape.first(); earlier--) {
      if (!matchAt(tape.get(earlier), filter).equals(NO_MATCH)) {
        return tape.get(earlier).moment().tick() + 1;
      }
    }
    return 0;
  }

  /** A record cannot go astray. */
  @Override
  public long fingerprint(boolean thorough) {
    return index;
  }

  @Override
  public void renumber(long tick) {
    throw new IllegalStateException("Every entry has its moment already.");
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
  public void close() {}
}
