package org.urdb.adapter.session;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.urdb.agent.Debugger;
import org.urdb.agent.Machine;
import org.urdb.agent.Signals;
import org.urdb.agent.View;
import org.urdb.core.DebugException;
import org.urdb.core.Execution;
import org.urdb.core.FollowedProcess;
import org.urdb.core.Halt;
import org.urdb.core.Timeline;
import org.urdb.core.Watch;

/**
 * The user's view of one process, with its threads under the ids that the user knows. An edit at
 * the present goes to the real process; one in the past goes to a scratch copy, which is dropped at
 * the next move.
 */
public final class Inspector implements AutoCloseable {
  private static final Pattern HEADLINE = Pattern.compile("ERROR: (\\w+): (.*?)(?: at pc .*)?\\n");

  private final FollowedProcess process;
  private final ThreadIds ids;
  private final Timeline timeline;
  private final Debugger debugger;
  private final FrontEnd frontEnd;
  private final Map<Long, List<View.Frame>> stacks = new HashMap<>();
  private List<View.ProgramThread> threads;
  private View view;
  private Execution scratch;

  Inspector(FollowedProcess process, Timeline timeline, ThreadIds ids, FrontEnd frontEnd) {
    this.process = process;
    this.ids = ids;
    this.timeline = timeline;
    debugger = SessionHost.subjectOf(process).debugger();
    this.frontEnd = frontEnd;
  }

  /** For looking. Edits go through this class. */
  public View view() {
    if (view == null) {
      view = debugger.view(timeline.execution());
    }
    return view;
  }

  public long thread() {
    return shown(timeline.halt().thread());
  }

  long shown(long ownId) {
    return ids.shown(process, ownId);
  }

  public List<View.ProgramThread> threads() {
    if (threads == null) {
      String suffix = ids.isFirst(process) ? "" : " (" + process.host().label() + ")";
      threads =
          view().threads().stream()
              .map(each -> new View.ProgramThread(shown(each.id()), nameOf(each) + suffix))
              .toList();
    }
    return threads;
  }

  private String nameOf(View.ProgramThread thread) {
    boolean isUnnamed = thread.name().equals("thread " + thread.id());
    return isUnnamed ? "thread " + shown(thread.id()) : thread.name();
  }

  /** Whether the program is known to have had more threads than one. */
  public boolean isThreaded() {
    return timeline.halt().is(Halt.Flag.THREADED) || thread() != Halt.MAIN_THREAD;
  }

  /** Of the thread that has stopped. Empty if there is no other to tell it from. */
  String threadNameIfNeeded() {
    return !isThreaded()
        ? ""
        : threads().stream()
            .filter(each -> each.id() == thread())
            .map(View.ProgramThread::name)
            .findFirst()
            .orElse("");
  }

  public Debugger debugger() {
    return debugger;
  }

  public void requireThread(long thread) {
    if (thread != thread() && threads().stream().noneMatch(each -> each.id() == thread)) {
      throw new DebugException("There is no thread " + thread + " at this stop.");
    }
  }

  public List<View.Frame> frames(long thread) {
    return stacks.computeIfAbsent(
        thread, any -> view().frames(ids.find(thread).orElseThrow().id()));
  }

  /** As {@link Machine#places}. Empty unless the code is compiled. */
  public Map<String, String> placesInCode(long thread) {
    return view()
        .machine()
        .map(machine -> machine.places(ids.find(thread).orElseThrow().id()))
        .orElse(Map.of());
  }

  public View.Frame innermostFrame() {
    return frames(thread()).get(0);
  }

  public boolean isUnhandled() {
    Halt.Cause cause = timeline.halt().cause();
    return cause == Halt.Cause.FATAL
        || cause == Halt.Cause.TROUBLE
        || cause == Halt.Cause.TEST_FAILED;
  }

  /**
   * Whether a signal or a sanitizer's report has stopped the program. That is known without asking
   * it.
   */
  boolean hasCrashed() {
    return timeline.halt().cause() == Halt.Cause.FATAL && !timeline.halt().detail().isEmpty();
  }

  public Optional<View.Failure> failure() {
    Halt halt = timeline.halt();
    if (halt.cause() == Halt.Cause.TROUBLE) {
      return Optional.of(Trouble.describe(timeline.execution(), this));
    }
    if (halt.cause() == Halt.Cause.TEST_FAILED && !halt.detail().isEmpty()) {
      // GoogleTest reports an exception only once it has left the test.
      String hint =
          halt.detail().matches("(?s)(Unknown )?C\\+\\+ exception .*")
              ? "\nStep back into calls to get to the test."
              : "";
      return Optional.of(new View.Failure("Failed check", halt.detail().strip() + hint, ""));
    }
    if (!hasCrashed()) {
      return view().failure();
    }
    return Optional.of(
        halt.detail().matches("\\d+")
            ? Signals.describe(Integer.parseInt(halt.detail()))
            : describeReport(halt.detail()));
  }

  /**
   * A sanitizer's, whose first line is like "==1==ERROR: AddressSanitizer: heap-use-after-free".
   */
  private static View.Failure describeReport(String report) {
    Matcher headline = HEADLINE.matcher(report);
    return headline.find()
        ? new View.Failure(headline.group(1), headline.group(2), report)
        : new View.Failure("Sanitizer", "it has reported leaks or another error", "");
  }

  Watch bind(String expression, String frame, boolean followsObject) {
    return followsObject
        ? view().follow(expression, frame, timeline.replays().hasProbes())
        : view().watch(expression, frame);
  }

  /** For a data breakpoint. */
  public Breakpoints.OwnedWatch watch(String expression, String frame, boolean followsObject) {
    Watch watch = bind(expression, frame, followsObject);
    timeline.noteBound(watch);
    return new Breakpoints.OwnedWatch(watch, process.host());
  }

  public View.Outcome runConsoleInput(String input, String frame) {
    return view()
        .consult(input, frame)
        .orElseGet(() -> edit(editable -> editable.execute(input, frame)));
  }

  public View.Value assign(String parent, String name, String expression) {
    return edit(editable -> editable.assign(parent, name, expression));
  }

  private <T> T edit(Function<View, T> change) {
    threads = null;
    if (timeline.isWithRealProcess()) {
      return timeline.edit(real -> change.apply(view()));
    }
    if (scratch == null) {
      scratch = debugger.scratchCopy(timeline.execution());
      view().close();
      view = debugger.view(scratch);
      frontEnd.say("This is the past: whatever that changes lasts only until the next move.");
    }
    return change.apply(view);
  }

  @Override
  public void close() {
    if (view != null) {
      view.close();
    }
    if (scratch != null) {
      scratch.close();
    }
  }
}
