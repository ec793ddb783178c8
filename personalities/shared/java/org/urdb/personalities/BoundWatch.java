package org.urdb.personalities;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.urdb.core.DebugException;
import org.urdb.core.Execution;
import org.urdb.core.Sampler;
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
  public List<Long> identity() {
    return Json.bindAll(binding.path("identity"), Long.class);
  }

  @Override
  public List<Long> memory() {
    return Json.bindAll(binding.path("memory"), Long.class);
  }

  @Override
  public boolean followsStack() {
    return binding.has("isMemory") && call() != 0;
  }

  BoundWatch withCaveat(String why) {
    return new BoundWatch(binding.<ObjectNode>deepCopy().put("caveat", why), refusal, helpers);
  }

  @Override
  public String caveat() {
    return binding.path("caveat").asText();
  }

  @Override
  public Optional<Reading> owner(Execution execution) {
    String text =
        binding
            .path("typed")
            .asText(binding.path("text").asText(binding.path("expression").asText()));
    if (binding.has("identity") || binding.has("isMemory") || !text.matches("(?s).*[.>*\\[{].*")) {
      return Optional.empty();
    }
    try {
      return Optional.ofNullable(Json.bind(ask(execution, Json.request("owner")), Reading.class));
    } catch (DebugException unavailable) {
      return Optional.empty();
    }
  }

  @Override
  public Sampler sampler(boolean quick) {
    return new HelperSampler(helpers, new WatchSamples(this), quick);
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
