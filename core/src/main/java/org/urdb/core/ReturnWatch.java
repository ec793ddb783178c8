package org.urdb.core;

import java.util.List;

/**
 * Shows the host each return that a step over or out passes. It halts the step as a call opens, to
 * learn which call that is, and again as that returns.
 */
final class ReturnWatch {
  private final Host host;
  private final boolean stepsOver;
  private int left = Host.MOST_RETURNS;

  /** The call whose return is waited for, or zero, and the one that it must return to. */
  private long awaited;

  private long caller;
  private boolean looksForCall;

  /** {@code calls} is the stack where the step begins. */
  ReturnWatch(Filter step, List<Long> calls, Host host) {
    this.host = host;
    boolean wanted = !calls.isEmpty() && host.showsReturns();
    stepsOver = wanted && step.calls().contains(calls.get(0));
    looksForCall = stepsOver;
    if (stepsOver || (wanted && step.returnOf() == calls.get(0))) {
      awaitInnermost(calls);
    }
  }

  private void awaitInnermost(List<Long> calls) {
    awaited = calls.size() > 1 ? calls.get(0) : 0;
    caller = calls.size() > 1 ? calls.get(1) : 0;
  }

  /** The step's filter, with the halts that this needs. */
  Filter widen(Filter step) {
    Filter wider = awaited == 0 ? step : step.orReturnOf(awaited);
    return looksForCall ? wider.orEveryStop() : wider;
  }

  /** For each halt of the thread that is stepped. */
  void see(Cursor cursor) {
    Halt halt = cursor.halt();
    if (awaited != 0 && cursor.match(Filter.NONE.orReturnOf(awaited)).endsStep()) {
      List<Long> calls = cursor.execution().calls(halt.thread());
      // Compiled code knows a return by the stack pointer, which a later call may have too.
      if (!calls.isEmpty() && calls.get(0) == caller) {
        host.returned(awaited, cursor.execution());
      }
      looksForCall = stepsOver && --left > 0;
      awaitInnermost(looksForCall ? calls : List.of());
    } else if (looksForCall && halt.is(Halt.Flag.AT_STOP)) {
      looksForCall = false;
      awaitInnermost(
          halt.is(Halt.Flag.OPENS_CALL) ? cursor.execution().calls(halt.thread()) : List.of());
    }
  }
}
