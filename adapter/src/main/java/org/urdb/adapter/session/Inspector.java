package org.urdb.adapter.session;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.urdb.agent.Debugger;
import org.urdb.agent.View;
import org.urdb.core.Execution;
import org.urdb.core.Halt;
import org.urdb.core.Timeline;

/**
 * The user's view of the current moment. An edit at the present goes to the real process; one in
 * the past goes to a scratch copy, which is dropped at the next move.
 */
public final class Inspector implements AutoCloseable {
  private static final Map<String, View.Failure> SIGNALS =
      Stream.of(
              "1 SIGHUP Hangup",
              "2 SIGINT Interrupt",
              "3 SIGQUIT Quit",
              "4 SIGILL Illegal instruction",
              "5 SIGTRAP Trace trap",
              "6 SIGABRT Aborted",
              "7 SIGBUS Bus error",
              "8 SIGFPE Arithmetic exception",
              "11 SIGSEGV Segmentation fault",
              "13 SIGPIPE Broken pipe",
              "14 SIGALRM Alarm clock",
              "15 SIGTERM Terminated")
          .map(line -> line.split(" ", 3))
          .collect(
              Collectors.toMap(
                  parts -> parts[0], parts -> new View.Failure(parts[1], parts[2], "")));

  private final Timeline timeline;
  private final Debugger debugger;
  private final FrontEnd frontEnd;
  private final Map<Long, List<View.Frame>> stacks = new HashMap<>();
  private View view;
  private Execution scratch;

  Inspector(Timeline timeline, Debugger debugger, FrontEnd frontEnd) {
    this.timeline = timeline;
    this.debugger = debugger;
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
    return timeline.halt().thread();
  }

  public List<View.Frame> frames(long thread) {
    return stacks.computeIfAbsent(thread, view()::frames);
  }

  public View.Frame innermostFrame() {
    return frames(thread()).get(0);
  }

  public boolean isFatal() {
    return timeline.halt().cause() == Halt.Cause.FATAL;
  }

  public Optional<View.Failure> failure() {
    Halt halt = timeline.halt();
    return isFatal() && !halt.detail().isEmpty()
        ? Optional.of(
            SIGNALS.getOrDefault(
                halt.detail(), new View.Failure("Signal " + halt.detail(), "Fatal signal", "")))
        : view().failure();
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
    if (timeline.moment().equals(timeline.present())) {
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
