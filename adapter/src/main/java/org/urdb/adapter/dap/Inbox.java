package org.urdb.adapter.dap;

import com.google.gson.JsonObject;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** The requests that wait for the session's thread, and the word to end its current move. */
final class Inbox {
  private static final Set<String> BREAKPOINT_CHANGES =
      Set.of("setBreakpoints", "setFunctionBreakpoints", "setExceptionBreakpoints");
  private static final Request CLOSED =
      new Request(0, Long.MAX_VALUE, "disconnect", new JsonObject());

  private final Deque<Request> waiting = new ArrayDeque<>();
  private volatile long interruptedUpTo;
  private volatile Request current = CLOSED;

  synchronized void add(Request request) {
    waiting.add(request);
    notifyAll();
  }

  void close() {
    interruptedUpTo = Long.MAX_VALUE;
    add(CLOSED);
  }

  /**
   * Returns nothing once the inbox is closed. A request goes from waiting to being handled in one
   * step, so that a cancel finds it in either state.
   */
  synchronized Optional<Request> take() throws InterruptedException {
    while (waiting.isEmpty()) {
      wait();
    }
    current = waiting.remove();
    return Optional.of(current)
        .filter(request -> !request.equals(CLOSED) && interruptedUpTo != Long.MAX_VALUE);
  }

  /** Ends any move that was asked for before this request, whether or not it has begun. */
  void interruptBefore(Request request) {
    interruptedUpTo = Math.max(interruptedUpTo, request.ordinal());
  }

  /**
   * Ends the request that is being handled, if it has this number, and none that waits behind it.
   */
  synchronized void interruptIfHandling(String seq) {
    if (seq.equals(Integer.toString(current.seq()))) {
      interruptedUpTo = Math.max(interruptedUpTo, current.ordinal() + 1);
    }
  }

  boolean isInterrupted() {
    return current.ordinal() < interruptedUpTo;
  }

  synchronized boolean hasBreakpointChanges() {
    return waiting.stream().anyMatch(Inbox::changesBreakpoints);
  }

  static boolean changesBreakpoints(Request request) {
    return BREAKPOINT_CHANGES.contains(request.command());
  }

  synchronized List<Request> remove(Predicate<Request> test) {
    List<Request> removed =
        waiting.stream().filter(request -> !request.equals(CLOSED) && test.test(request)).toList();
    waiting.removeAll(removed);
    return removed;
  }
}
