package org.urdb.core;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * A program's run, and every move along it. A move that fails or is cancelled throws a {@link
 * DebugException} and leaves the user where it began. For use by one thread.
 */
public final class Timeline implements AutoCloseable {
  final Present present;
  final Past past;
  private final Traveller traveller;
  private final HitCounts hitCounts;
  final Chronology chronology;
  final Hits hits;
  private final Deque<Moment> origins = new ArrayDeque<>();
  private final StepsBack stepsBack;
  private boolean notesOrigins = true;

  /** Starts a timeline at the first stop of the real process. */
  public Timeline(Execution real, CheckpointEngine engine, Limits limits, Host host) {
    this(real, engine, new CheckpointBudget(limits), host);
  }

  /** The same for one of several processes. */
  public Timeline(Execution real, CheckpointEngine engine, CheckpointBudget budget, Host host) {
    this(real, engine, budget, host, new History(), List.of(), Optional.empty());
  }

  /** Takes up a timeline again. The real process stands at its present. */
  public Timeline(
      Execution real,
      CheckpointEngine engine,
      Limits limits,
      Host host,
      Snapshot<Checkpoint> snapshot) {
    this(
        real,
        engine,
        new CheckpointBudget(limits),
        host,
        new History(snapshot),
        snapshot.checkpoints(),
        Optional.of(snapshot.here()));
    origins.addAll(snapshot.origins());
    snapshot.steps().forEach(stepsBack::remember);
  }

  /** Opens the past of a process that has gone, at its end. */
  public Timeline(
      Archive<Checkpoint> archive, CheckpointEngine engine, CheckpointBudget budget, Host host) {
    this(null, engine, budget, host, new History(archive), archive.checkpoints(), Optional.empty());
  }

  private Timeline(
      Execution real,
      CheckpointEngine engine,
      CheckpointBudget budget,
      Host host,
      History history,
      List<Snapshot.Kept<Checkpoint>> kept,
      Optional<Moment> here) {
    Checkpoints checkpoints = new Checkpoints(engine, budget);
    kept.forEach(checkpoints::adopt);
    present = new Present(real, engine, history, checkpoints, budget.limits(), host);
    past = new Past(history, checkpoints, engine, host);
    traveller = new Traveller(present, past, here.orElseGet(history::present));
    hitCounts = new HitCounts(past);
    stepsBack = new StepsBack(past);
    chronology = new Chronology(past, traveller);
    hits = new Hits(past, traveller, chronology, hitCounts);
  }

  /** Its checkpoints stay the timeline's own, and last until the next move. */
  public Snapshot<Checkpoint> snapshot() {
    return new Snapshot<>(
        first(),
        past.history.waypoints(),
        past.history.fingerprints(),
        past.checkpoints.all(),
        stepsBack.remembered(),
        List.copyOf(origins),
        moment());
  }

  /** Its checkpoints stay the timeline's own too. */
  public Archive<Checkpoint> archive() {
    return past.history.archive(past.checkpoints.all());
  }

  public CheckpointEngine engine() {
    return past.engine;
  }

  public Moment moment() {
    return traveller.moment();
  }

  public Survey survey() {
    return new Survey(past, traveller, hits, hitCounts);
  }

  public Replays replays() {
    return new Replays(past, present);
  }

  /** For a watch that has been bound where the user is, and may become a data breakpoint. */
  public void noteBound(Watch watch) {
    past.objects.add(watch, traveller.cursor(), moment());
  }

  /** The earliest moment that has not been forgotten. */
  public Moment first() {
    return past.history.first();
  }

  public Moment present() {
    return past.history.present();
  }

  /** The execution that stands where the user is. Look at a copy of it, or use {@link #edit}. */
  public Execution execution() {
    return traveller.cursor().execution();
  }

  public Halt halt() {
    return traveller.cursor().halt();
  }

  /** The latest halt of the real process that is part of the history. */
  public Halt lastHalt() {
    return past.history.last().halt();
  }

  /** Whether the user is with the real process, and not with a copy. */
  public boolean isWithRealProcess() {
    return traveller.isAtPresent() && !present.hasEnded();
  }

  /** Changes the real process. The change becomes part of history. */
  public <T> T edit(Function<Execution, T> change) {
    try {
      return change.apply(present.execution());
    } finally {
      present.markEdited();
      past.history.edits.add(present());
    }
  }

  /** Lets the program run, unless it is to stop on entry or has a breakpoint at its first stop. */
  public Landing start(Stops stops, boolean stopOnEntry) {
    // A program with no code of its own to stop in has come to its end already.
    if (halt().cause().isEvent()) {
      return ForwardMove.landingAtEvent(halt(), stops).orElseGet(() -> resume(stops));
    }
    if (stopOnEntry) {
      return Landing.of(Landing.Reason.ENTRY);
    }
    return hits.atFirstStop(stops).orElseGet(() -> resume(stops));
  }

  /**
   * The thread that a step is to be made in, if the user names this one. Throws a {@link
   * DebugException} if it is not alive.
   */
  public long threadToStep(long named) {
    List<LiveThread> threads = named == halt().thread() ? List.of() : execution().threads();
    if (threads.stream().anyMatch(each -> each.id() == named)) {
      return named;
    }
    if (threads.size() > 1 && named != Filter.ANY_THREAD) {
      throw new DebugException("There is no thread " + named + " at this stop.");
    }
    return halt().thread();
  }

  public Landing resume(Stops stops) {
    return forwards(Filter.NONE, stops);
  }

  public Landing stepIn(long thread, Stops stops) {
    return forwards(Filter.EVERY_STOP.in(thread), stops);
  }

  public Landing next(long thread, Stops stops) {
    List<Long> calls = execution().calls(thread);
    return forwards(
        (calls.isEmpty() ? Filter.EVERY_STOP : Filter.stopsIn(calls)).in(thread), stops);
  }

  public Landing stepOut(long thread, Stops stops) {
    List<Long> calls = execution().calls(thread);
    return forwards(
        calls.isEmpty()
            ? Filter.NONE
            : Filter.stopsIn(callers(calls)).orReturnOf(calls.get(0)).in(thread),
        stops);
  }

  /** Goes to the thread's stop before this one. */
  public Landing reverseStep(long thread) {
    return backTo(Filter.EVERY_STOP.in(thread));
  }

  /** Goes to the latest earlier stop made in a call that is still on the thread's stack. */
  public Landing reverseNext(long thread) {
    List<Long> calls = execution().calls(thread);
    boolean opensCall =
        thread == halt().thread()
            && (halt().is(Halt.Flag.OPENS_CALL) || execution().provesToOpenCall());
    List<Long> withEarlierStops = opensCall ? callers(calls) : calls;
    // At the program's end, or in a function that only a library called, no such call is left.
    return backTo(
        (withEarlierStops.isEmpty() ? Filter.EVERY_STOP : Filter.stopsIn(withEarlierStops))
            .in(thread));
  }

  /** Goes to the latest earlier stop made in a caller that is still on the thread's stack. */
  public Landing reverseFinish(long thread) {
    return backTo(Filter.stopsIn(callers(execution().calls(thread))).in(thread));
  }

  /**
   * Goes to the latest earlier stop at a breakpoint or before a watched change, else to the first.
   */
  public Landing reverseContinue(Stops stops) {
    Optional<Hit> hit = hits.latest(stops);
    jump(hit.map(Hit::moment).orElse(first()), Landing.Reason.JUMP);
    return hit.map(Hit::landing).orElse(Landing.of(Landing.Reason.ENTRY));
  }

  /** Goes to the stop before the expression got its value, or stays if there is none. */
  public Change reverseWatch(Watch watch, WatchMode mode) {
    Change change = findChange(watch, mode);
    change.moment().ifPresent(this::restore);
    return change;
  }

  Change findChange(Watch watch, WatchMode mode) {
    past.requireOnTimeline(halt());
    return new WatchSearch(past, traveller.cursor(), moment(), watch).withDifference().run(mode);
  }

  public Landing restore(Moment moment) {
    return jump(moment, Landing.Reason.JUMP);
  }

  /** Throws a {@link DebugException} unless that many moves can be undone. */
  public void checkUndo(int moves) {
    checkUndo(moves, origins.size());
  }

  static void checkUndo(int moves, int made) {
    if (moves < 1 || moves > made) {
      throw new DebugException(
          made == 0
              ? "Cannot undo, since no move has been made."
              : "Cannot undo " + moves + " of the " + made + " moves made.");
    }
  }

  /** Among several processes, one move of the user's can be many of each timeline, or none. */
  Deque<Moment> leaveOriginsToCaller() {
    notesOrigins = false;
    return origins;
  }

  private void noteOrigin(Moment origin) {
    if (notesOrigins) {
      origins.push(origin);
    }
  }

  /** Goes to where the user was that many moves ago, and takes those moves off the list. */
  public Landing undo(int moves) {
    checkUndo(moves);
    traveller.goTo(origins.stream().skip(moves - 1L).findFirst().orElseThrow());
    for (int i = 0; i < moves; i++) {
      origins.pop();
    }
    return Landing.of(Landing.Reason.JUMP);
  }

  Landing forwards(Filter step, Stops stops) {
    Moment origin = moment();
    List<Long> calls = step.equals(Filter.NONE) ? List.of() : execution().calls(step.thread());
    boolean fromStop = !calls.isEmpty() && step.concerns(halt()) && halt().is(Halt.Flag.AT_STOP);
    while (true) {
      Map<Breakpoint, Long> counts = hitCounts.at(moment(), stops.breakpoints());
      BreakpointJudge judge = new BreakpointJudge(stops.breakpoints(), counts, past.host, true);
      Stops living = stops.without(watch -> past.objects.hasDied(watch, moment()));
      ForwardMove move = new ForwardMove(traveller.cursor(), step, calls, living, judge, past.host);
      Landing landing = traveller.go(move);
      hitCounts.remember(moment(), counts);
      if (step.equals(Filter.NONE)
          && past.objects.concernsOnlyOtherObjects(landing, living, moment())) {
        continue;
      }
      if (landing.reason() != Landing.Reason.PAUSE || past.host.interrupted()) {
        noteOrigin(origin);
        if (fromStop && landing.reason() == Landing.Reason.STEP && step.concerns(halt())) {
          stepsBack.remember(
              new Step(
                  origin, moment(), calls.get(0), move.step().everyStop(), move.step().calls()));
        }
        return landing;
      }
      step = move.step();
      stops = past.host.takeNewStops();
    }
  }

  private Landing backTo(Filter filter) {
    return stepsBack
        .find(traveller.cursor(), moment(), filter)
        .map(found -> jump(found, Landing.Reason.STEP))
        .orElseGet(() -> jump(first(), Landing.Reason.ENTRY));
  }

  private Landing jump(Moment target, Landing.Reason reason) {
    Moment origin = moment();
    traveller.goTo(target);
    noteOrigin(origin);
    return Landing.of(reason);
  }

  static List<Long> callers(List<Long> calls) {
    return calls.stream().skip(1).toList();
  }

  @Override
  public void close() {
    traveller.close();
    past.checkpoints.close();
  }
}
