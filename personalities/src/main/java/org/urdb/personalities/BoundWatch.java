package org.urdb.personalities;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.urdb.core.DebugException;
import org.urdb.core.Execution;
import org.urdb.core.Watch;
import org.urdb.core.Watch.Outline;

/** A helper's own description of a watch, which any copy's helper can read. */
record BoundWatch(JsonNode binding, String refusal, Function<Execution, Helper> helpers)
    implements Watch {
  @Override
  public long call() {
    return binding.path("call").asLong();
  }

  @Override
  public long thread() {
    return binding.path("thread").asLong();
  }

  @Override
  public Reading read(Execution execution) {
    return Json.bind(ask(execution, Json.request("read")), Reading.class);
  }

  @Override
  public String conditionForChange(Reading from) {
    return "#" + Json.write(List.of(binding, from.digest()));
  }

  @Override
  public Optional<Outline> outline(Execution execution, List<Integer> path) {
    ObjectNode request = Json.request("outline");
    path.forEach(request.putArray("path")::add);
    try {
      return Optional.ofNullable(Json.bind(ask(execution, request), Outline.class));
    } catch (DebugException unavailable) {
      // It is too large or too slow, or the helper is that of an older save.
      return Optional.empty();
    }
  }

  @Override
  public boolean mayMeetGeneratedCode() {
    return binding.path("mayBeGenerated").asBoolean();
  }

  @Override
  public boolean isInGeneratedCode(Execution execution) {
    if (!mayMeetGeneratedCode()) {
      return false;
    }
    try (Helper reader = helpers.apply(execution)) {
      return reader.ask(Json.request("generated"), Helper.Effect.READS).path("result").asBoolean();
    }
  }

  private JsonNode ask(Execution execution, ObjectNode request) {
    try (Helper reader = helpers.apply(execution)) {
      return HelperView.certain(
          reader.ask(request.set("watch", binding), Helper.Effect.RUNS_CODE), refusal);
    }
  }
}
