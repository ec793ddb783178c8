package org.urdb.adapter.session;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.urdb.agent.View;
import org.urdb.core.Breakpoint;
import org.urdb.core.Change;
import org.urdb.core.DebugException;
import org.urdb.core.Filter;
import org.urdb.core.FollowedProcess;
import org.urdb.core.Landing;
import org.urdb.core.Moment;
import org.urdb.core.Processes;
import org.urdb.core.Survey;
import org.urdb.core.Until;
import org.urdb.core.Watch;
import org.urdb.core.WatchMode;

/**
 * The moves to a place that the user names. Each finds its place, or is refused with a {@link
 * DebugException}, before it gives its trip.
 */
public final class Searches {
  /** A finished search. Its trip only reports where the search has landed. */
  public record Found(Change change, String words, Trip trip) {}

  /** How far below the current line the end of a loop is looked for. */
  private static final int LINES_AHEAD = 300;

  private final Processes processes;
  private final Inspectors inspectors;
  private final Places places;
  private final Breakpoints breakpoints;
  private final Function<Supplier<Landing>, Outcome> moveMaker;

  Searches(
      Processes processes,
      Inspectors inspectors,
      Places places,
      Breakpoints breakpoints,
      Function<Supplier<Landing>, Outcome> moveMaker) {
    this.processes = processes;
    this.inspectors = inspectors;
    this.places = places;
    this.breakpoints = breakpoints;
    this.moveMaker = moveMaker;
  }

  public Trip undo(int moves) {
    processes.checkUndo(moves);
    return trip(() -> processes.undo(moves));
  }

  public Trip restore(String name) {
    Processes.Spot spot =
        explained(() -> places.rows.find(name)).orElseGet(() -> places.find(name));
    return trip(() -> processes.restore(spot));
  }

  /** To the latest earlier stop there, in any thread of that one's process. */
  public Trip reverseTo(UserBreakpoint.Wish place, long thread) {
    Breakpoint destination = breakpoints.destination(place);
    return tripTo(
        thread,
        survey ->
            survey
                .latestStopAt(destination)
                .orElseThrow(
                    () -> new DebugException(place.label() + " has not run before this point.")));
  }

  /** To a position in the run of that thread's process, from 0 to 1. */
  public Trip seek(double position, long thread) {
    return tripTo(thread, survey -> survey.stopAt(position));
  }

  private Trip tripTo(long thread, Function<Survey, Moment> search) {
    FollowedProcess process = inspectors.find(thread).process();
    Moment moment = explained(() -> search.apply(processes.look(process).survey()));
    return trip(() -> processes.restore(new Processes.Spot(process, moment)));
  }

  /** Forwards to a place, or until the thread's innermost call is over. */
  public Trip until(UserBreakpoint.Wish place, boolean inAnyCall, long thread) {
    return until(new Until(List.of(breakpoints.destination(place)), inAnyCall), thread);
  }

  /** The same, to any line of that call below the one that it is at. */
  public Trip untilLaterLine(long thread) {
    Inspector inspector = inspectors.ofThread(thread);
    View.Frame frame =
        inspector.frames(thread == Filter.ANY_THREAD ? inspector.thread() : thread).get(0);
    Set<Breakpoint> later = new LinkedHashSet<>();
    try {
      for (int line = frame.line() + 1; line <= frame.line() + LINES_AHEAD; line++) {
        later.add(breakpoints.destination(UserBreakpoint.Wish.at(frame.path(), line)));
      }
    } catch (DebugException noMoreCode) {
      // That is the end of the file.
    }
    return until(
        new Until(later.stream().filter(each -> each.line() > frame.line()).toList(), false),
        thread);
  }

  private Trip until(Until move, long named) {
    ThreadIds.Local wanted = inspectors.find(named);
    long thread = processes.look(wanted.process()).threadToStep(wanted.id());
    return trip(
        () ->
            processes.step(
                wanted.process(), (timeline, stops) -> move.make(timeline, thread, stops)));
  }

  /** How often a breakpoint has been hit up to here, in the process that has stopped. */
  public long hitsOf(UserBreakpoint breakpoint) {
    Breakpoint counting = breakpoints.destination(breakpoint.wish().withHits(">= 1"));
    return explained(() -> processes.here().process().timeline().survey().hitsOf(counting));
  }

  /** To the statement that last printed that text, in any process. */
  public Trip reverseOutput(String text, Consumer<String> notices) {
    Processes.Spot spot =
        explained(() -> new Printouts(processes, inspectors, places.rows).lastWith(text, notices));
    return trip(() -> processes.restore(spot));
  }

  public Found reverseWatch(String expression, Frame frame, WatchMode mode, boolean followsObject) {
    FollowedProcess process = inspectors.find(frame.thread()).process();
    Inspector inspector = inspectors.ofThread(frame.thread());
    Watch watch = inspector.bind(expression, frame.handle(), followsObject);
    inspectors.closeAll();
    Change change = explained(() -> processes.reverseWatch(process, watch, mode));
    String words =
        explained(
            () ->
                ChangeInWords.describe(
                    expression, change, watch, process.timeline(), inspector::shown));
    Landing landing =
        new Landing(
            change.moment().isPresent() ? Landing.Reason.WATCH : Landing.Reason.JUMP, List.of());
    return new Found(change, words, trip(() -> landing));
  }

  private <T> T explained(Supplier<T> search) {
    return StopInWords.explaining(processes, search);
  }

  private Trip trip(Supplier<Landing> move) {
    return () -> moveMaker.apply(move);
  }
}
