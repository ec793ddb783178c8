package org.urdb.personalities;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.urdb.agent.View;
import org.urdb.core.Cancelled;
import org.urdb.core.DebugException;
import org.urdb.core.Execution;
import org.urdb.core.ProcessLost;
import org.urdb.core.Watch;

/** The values of expressions in the innermost frame, after that of a condition if there is one. */
record ExpressionSamples(
    List<String> expressions, String condition, Function<Execution, Helper> helpers)
    implements HelperSampler.Source {
  private static final String HAS_VALUE = "a value";

  @Override
  public ObjectNode request(boolean render) {
    ObjectNode request =
        Json.request(render ? "render" : "sample").put("conditional", !condition.isEmpty());
    Stream.concat(Stream.of(condition).filter(text -> !text.isEmpty()), expressions.stream())
        .forEach(request.putArray("expressions")::add);
    return request;
  }

  @Override
  public List<Watch.Reading> readOneByOne(Execution execution) {
    List<Watch.Reading> row = new ArrayList<>();
    try (View view = new HelperView(execution, helpers)) {
      if (!condition.isEmpty()) {
        row.add(cell(() -> Boolean.toString(view.holds(condition))));
        if (row.get(0).hasValue() && row.get(0).text().equals("false")) {
          return List.of();
        }
      }
      String frame = view.frames(execution.halt().thread()).get(0).handle();
      expressions.forEach(each -> row.add(cell(() -> view.evaluate(each, frame).text())));
    }
    return row;
  }

  private static Watch.Reading cell(Supplier<String> value) {
    try {
      return new Watch.Reading(value.get(), HAS_VALUE);
    } catch (Cancelled | ProcessLost over) {
      throw over;
    } catch (DebugException failure) {
      return new Watch.Reading(failure.getMessage(), "");
    }
  }

  @Override
  public Optional<List<Watch.Reading>> undefined() {
    return Optional.empty();
  }

  @Override
  public boolean isBound() {
    return false;
  }

  @Override
  public boolean skipsUndefined() {
    return false;
  }
}
