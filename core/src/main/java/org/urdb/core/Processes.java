package org.urdb.core;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * A program's processes, each with its timeline, and the moves among them. The user is at a moment
 * of one, and finds the others where they were at that time. The thread that makes this owns it.
 */
public final class Processes implements AutoCloseable {
  /** A moment of one process. */
  public record Spot(FollowedProcess process, Moment moment) {}

  private static final long PRESENT = Long.MAX_VALUE;
  private static final Stops EVERY_EVENT = new Stops(List.of(), Map.of(), false, true, true, true);

  private final Program program;
  private final ProcessTable table;
  private final UndoStack undoStack = new UndoStack();

  /** Those that stand at the user's time. */
  private final Set<FollowedProcess> inStep = new HashSet<>();

  private FollowedProcess current;

  /** Where the processes last stopped at the present. */
  private Spot present;

  private boolean hasShownEnd;

  public Processes(Program program) {
    this.program = program;
    table = new ProcessTable(program);
  }

  /**
   * Adds a process that stands at its first stop, and waits there until the others run. Any thread
   * may call this.
   */
  public void add(ProcessHost host, Function<Host, Optional<Timeline>> timeline) {
    table.add(host, timeline);
  }

  /** Says that something that {@link Program} tells of has changed. Any thread may call this. */
  public void wake() {
    table.wake();
  }

  /** Lets the program run. It may be a while before any process is added. */
  public Landing start(boolean stopOnEntry) {
    JointRun run = jointRun();
    Landing landing = noteLanding(landingOf(stopOnEntry ? run.toFirstStopOfNewcomer() : run));
    if (current != null && landing.reason() != Landing.Reason.ENDED && !here().equals(first())) {
      undoStack.note(first());
    }
    return landing;
  }

  /** In place of {@link #start}, for the one process of a saved run. */
  public void takeUp() {
    current = table.admitNewcomer();
    present = new Spot(current, current.timeline().present());
    undoStack.takeUp(current);
  }

  /**
   * In place of {@link #start}, for processes that have come from archives. It lands on a moment of
   * the one that was added at that index.
   */
  public Landing openAt(int index, Moment moment) {
    table.admitArchived();
    current = table.likeliest(null).orElseThrow();
    present = here();
    goTo(new Spot(all().get(index), moment), Landing.of(Landing.Reason.JUMP));
    return noteLanding(
        ForwardMove.landingAtEvent(current.timeline().halt(), EVERY_EVENT)
            .filter(any -> current.timeline().halt().cause().isEvent())
            .orElse(Landing.of(Landing.Reason.EXIT)));
  }

  /** The one that the user is in. There is none until the user's code has been reached. */
  public Optional<FollowedProcess> current() {
    return Optional.ofNullable(current);
  }

  public List<FollowedProcess> all() {
    return table.all();
  }

  /** Those that stand still or have ended, whose pasts can be asked about. */
  public List<FollowedProcess> halted() {
    return all().stream().filter(each -> !each.isRunning()).toList();
  }

  /** Those that were alive at the user's time. */
  public List<FollowedProcess> alive() {
    List<FollowedProcess> all = all();
    long now = all.size() > 1 ? now() : PRESENT;
    return all.stream()
        .filter(
            each ->
                each.equals(current)
                    || each.isRunning()
                    || (each.timeline().chronology.first() <= now
                        && (!each.hasEnded() || now < each.timeline().chronology.present())))
        .toList();
  }

  /** Whether there are pasts that the end of the launched process does not take along. */
  public boolean outlivesProgram() {
    return table.outlivesProgram();
  }

  /** Whether the launched process stands at its end, or at its crash. */
  public boolean isMainEnding() {
    return all().stream()
        .filter(each -> each.host().isMain() && !each.isRunning() && !each.hasEnded())
        .anyMatch(FollowedProcess::hasSeenItsEnd);
  }

  public Spot here() {
    return new Spot(current, current.timeline().moment());
  }

  /** The earliest stop that has not been forgotten. */
  public Spot first() {
    return halted().stream()
        .min(Comparator.comparingLong(each -> each.timeline().chronology.first()))
        .map(each -> new Spot(each, each.timeline().first()))
        .orElseThrow();
  }

  public Spot present() {
    return present;
  }

  public boolean isInPast() {
    return current != null && now() != PRESENT;
  }

  private long now() {
    return here().equals(present) ? PRESENT : timeHere();
  }

  /** For ordering the places that the user has been at. */
  public long timeHere() {
    return current.timeline().chronology.here(all().size() > 1);
  }

  /** Brings a process to the user's time, or as near as its life allows, to be looked at. */
  public Timeline look(FollowedProcess process) {
    table.requireStill(process);
    if (!process.equals(current) && !inStep.contains(process)) {
      process.timeline().chronology.goTo(now());
      inStep.add(process);
    }
    return process.timeline();
  }

  public Landing resume() {
    if (current == null) {
      return start(false);
    }
    return moveForwards(() -> onwards(Filter.NONE));
  }

  /** A step forwards in one process. From its end it goes to the next stop of any other. */
  public Landing step(FollowedProcess process, BiFunction<Timeline, Stops, Landing> step) {
    return moveForwards(
        () -> {
          Timeline timeline = look(process);
          current = process;
          process.dropUnreported();
          return process.hasEnded() && timeline.moment().equals(timeline.present())
              ? onwards(Filter.EVERY_STOP)
              : landingOf(jointRun().ledBy(stops -> step.apply(timeline, stops), true));
        });
  }

  /** A move in the past of one process. */
  public Landing within(FollowedProcess process, Function<Timeline, Landing> move) {
    return move(
        () -> {
          Landing landing = move.apply(look(process));
          current = process;
          return landing;
        });
  }

  /** As {@link Timeline#reverseWatch}. It is no move if there is no change. */
  public Change reverseWatch(FollowedProcess process, Watch watch, WatchMode mode) {
    Change change = look(process).findChange(watch, mode);
    change.moment().ifPresent(moment -> restore(new Spot(process, moment)));
    return change;
  }

  /** What to tell the user of each process whose past cannot be looked at, because it runs. */
  public List<String> leftOutNotices() {
    return all().stream()
        .filter(FollowedProcess::isRunning)
        .map(each -> "The past of " + each.host().label() + " is left out: it has not paused.")
        .toList();
  }

  /** Goes to the latest earlier hit in any process, else to the first stop of all. */
  public Landing reverseContinue() {
    return move(
        () -> {
          leftOutNotices().forEach(program::notice);
          return new HitsAcross(all(), current, now())
              .latest()
              .map(this::goTo)
              .orElseGet(() -> goTo(first(), Landing.of(Landing.Reason.ENTRY)));
        });
  }

  public Landing restore(Spot spot) {
    return move(() -> goTo(spot, Landing.of(Landing.Reason.JUMP)));
  }

  /** Throws a {@link DebugException} unless that many moves can be undone. */
  public void checkUndo(int moves) {
    undoStack.before(moves);
  }

  /** Goes to where the user was that many moves ago, and takes those moves off the list. */
  public Landing undo(int moves) {
    FollowedProcess target = undoStack.before(moves);
    table.requireStill(target);
    Landing landing = undoStack.undo(moves);
    current = target;
    return noteLanding(landing);
  }

  private Landing moveForwards(Supplier<Landing> move) {
    boolean warnsFirst =
        program.stopsAtEnd()
            && !hasShownEnd
            && !current.isRunning()
            && current.isAboutToLoseItsPast();
    return warnsFirst ? noteLanding(Landing.of(Landing.Reason.EXIT)) : move(move);
  }

  private Landing move(Supplier<Landing> move) {
    table.requireStill(current);
    Spot origin = here();
    try {
      Landing landing = noteLanding(move.get());
      undoStack.note(origin);
      return landing;
    } finally {
      inStep.clear();
    }
  }

  private Landing noteLanding(Landing landing) {
    inStep.clear();
    hasShownEnd = landing.reason() == Landing.Reason.EXIT && here().equals(present) && endsAll();
    return landing;
  }

  private boolean endsAll() {
    return (current.host().isMain() && !current.hasHandedOver()) || program.hasExited();
  }

  private Landing goTo(HitsAcross.Found found) {
    return goTo(new Spot(found.process(), found.hit().moment()), found.hit().landing());
  }

  private Landing goTo(Spot spot, Landing landing) {
    table.requireStill(spot.process());
    spot.process().timeline().restore(spot.moment());
    current = spot.process();
    return landing;
  }

  /** Replays what is left of the pasts, then lets the processes run. */
  private Landing onwards(Filter step) {
    if (all().size() == 1 && !current.hasEnded() && step.equals(Filter.NONE)) {
      return landingOf(jointRun().ledBy(current.timeline()::resume, false));
    }
    if (isInPast()) {
      Spot origin = here();
      try {
        Optional<HitsAcross.Found> next = new HitsAcross(all(), current, now()).next(step);
        if (next.isPresent()) {
          return goTo(next.get());
        }
      } catch (DebugException failure) {
        current.timeline().restore(origin.moment());
        throw failure;
      }
    }
    return landingOf(step.everyStop() ? jointRun().toAnyStop() : jointRun());
  }

  private JointRun jointRun() {
    return new JointRun(table, program, current());
  }

  private Landing landingOf(JointRun run) {
    JointRun.End end = run.make();
    if (end == JointRun.End.STEPPER_ENDED) {
      return landingOf(jointRun().toAnyStop());
    }
    Optional<FollowedProcess> reporter = run.reporter().filter(any -> end == JointRun.End.STOPPED);
    current = reporter.or(() -> table.likeliest(current)).orElse(null);
    if (current != null && run.wasAtPresent()) {
      arriveAtPresent();
      table.keepToBudgetAtStop(current());
    }
    if (end == JointRun.End.ALL_ENDED) {
      boolean stops = current != null && program.stopsAtEnd() && !hasShownEnd && outlivesProgram();
      return Landing.of(stops ? Landing.Reason.EXIT : Landing.Reason.ENDED);
    }
    return reporter.flatMap(FollowedProcess::takeNews).orElse(Landing.of(Landing.Reason.PAUSE));
  }

  private void arriveAtPresent() {
    Timeline timeline = current.timeline();
    timeline.restore(timeline.present());
    if (!current.hasEnded()) {
      // It is told last, so it comes after all that the others did until they paused.
      timeline.past.history.markPresentAsNow();
    }
    present = here();
  }

  @Override
  public void close() {
    table.close();
  }
}
