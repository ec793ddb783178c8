package org.urdb.adapter.session;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.urdb.agent.Debugger;
import org.urdb.agent.View;
import org.urdb.core.DebugException;
import org.urdb.core.Execution;
import org.urdb.core.Host;

/** What the calls of the latest step have returned. Each is kept in a copy, made as it returned. */
public final class Returns {
  /** A value, named such as "total() returned", and the view that knows its handle. */
  public record Returned(View view, View.Value value) {}

  private record Kept(long call, Execution copy, View view) {}

  private static final View.Value MORE =
      new View.Value(
          "(more)",
          "A step keeps only its first " + Host.MOST_RETURNS + " returns.",
          "",
          "",
          0,
          "");

  private final List<Kept> kept = new ArrayList<>();
  private List<Returned> values;

  synchronized void keep(long call, Execution execution, Debugger debugger) {
    try {
      Execution copy = debugger.scratchCopy(execution);
      kept.add(new Kept(call, copy, debugger.view(copy)));
    } catch (DebugException noRoom) {
      // The step matters more than the value.
    }
  }

  /** In the order of the returns. One whose value cannot be known is left out. */
  public synchronized List<Returned> all() {
    if (values == null) {
      values = new ArrayList<>();
      kept.forEach(each -> read(each).ifPresent(values::add));
      if (kept.size() >= Host.MOST_RETURNS && !values.isEmpty()) {
        values.add(new Returned(kept.get(0).view(), MORE));
      }
    }
    return values;
  }

  private static Optional<Returned> read(Kept kept) {
    try {
      return kept.view()
          .returned(kept.call())
          // Such as <module> or <genexpr>, which the user has not called.
          .filter(value -> !value.name().startsWith("<"))
          .map(value -> new Returned(kept.view(), value.named(value.name() + "() returned")));
    } catch (DebugException unknown) {
      return Optional.empty();
    }
  }

  synchronized void clear() {
    for (Kept each : kept) {
      each.view().close();
      each.copy().close();
    }
    kept.clear();
    values = null;
  }
}
