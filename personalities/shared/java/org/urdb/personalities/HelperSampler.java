package org.urdb.personalities;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.urdb.agent.AgentExecution;
import org.urdb.agent.Command;
import org.urdb.agent.Reply;
import org.urdb.core.Cancelled;
import org.urdb.core.DebugException;
import org.urdb.core.Execution;
import org.urdb.core.ProcessLost;
import org.urdb.core.Sampler;
import org.urdb.core.Watch;

/**
 * Asks a helper for samples, which takes a copy each time. So it also asks for a recipe, by which
 * the tracer can take later ones itself: see samples.h. The helper turns those into text in bulk.
 */
final class HelperSampler implements Sampler {
  /** What is sampled. */
  interface Source {
    /** The request for one row, or to {@code render} many. */
    ObjectNode request(boolean render);

    /** For a helper that knows neither request, has failed, or has reached outside the program. */
    List<Watch.Reading> readOneByOne(Execution execution);

    /** The row for a sample whose variables do not exist, if that needs no helper. */
    Optional<List<Watch.Reading>> undefined();

    /** Whether a recipe holds at any stop, and not only where it was written. */
    boolean isBound();

    boolean skipsUndefined();
  }

  /** A sample that the tracer has taken, and the place of its row. */
  private record Raw(int row, String bytes) {}

  private final Function<Execution, Helper> helpers;
  private final Source source;
  private final boolean usesRecipes;
  private final List<List<Watch.Reading>> rows = new ArrayList<>();
  private final List<JsonNode> notesOfRecipes = new ArrayList<>();

  /** By the notes of their recipe, which those for different places mostly share. */
  private final Map<JsonNode, List<Raw>> raw = new HashMap<>();

  private boolean isQuick;
  private boolean isUnknownToHelper;

  HelperSampler(Function<Execution, Helper> helpers, Source source, boolean usesRecipes) {
    this.helpers = helpers;
    this.source = source;
    this.usesRecipes = usesRecipes;
  }

  @Override
  public void take(Execution execution) {
    if (!notesOfRecipes.isEmpty() && takeByRecipe(execution)) {
      isQuick = true;
      return;
    }
    Optional<JsonNode> reply = isUnknownToHelper ? Optional.empty() : ask(execution);
    rows.add(
        reply
            .map(each -> readingsIn(each.at("/result/readings")))
            .orElseGet(() -> source.readOneByOne(execution)));
    isQuick =
        usesRecipes && reply.filter(each -> give(each.at("/result/recipe"), execution)).isPresent();
  }

  private Optional<JsonNode> ask(Execution execution) {
    try (Helper helper = helpers.apply(execution)) {
      JsonNode reply =
          helper.ask(source.request(false).put("recipe", usesRecipes), Helper.Effect.RUNS_CODE);
      isUnknownToHelper = reply.has("error") && notesOfRecipes.isEmpty();
      return Optional.of(reply)
          .filter(any -> !reply.has("error") && Outside.notedIn(reply).isEmpty());
    } catch (Cancelled | ProcessLost over) {
      throw over;
    } catch (DebugException crashed) {
      return Optional.empty();
    }
  }

  private boolean takeByRecipe(Execution execution) {
    Reply reply = AgentExecution.processOf(execution).ask(new Command("sample"));
    if (!reply.hasMore()) {
      return false;
    }
    JsonNode notes = notesOfRecipes.get((int) reply.number());
    byte[] bytes = reply.bytes();
    if (bytes.length == 0) {
      source.undefined().ifPresent(rows::add);
      return source.undefined().isPresent();
    }
    raw.computeIfAbsent(notes, any -> new ArrayList<>())
        .add(new Raw(rows.size(), HexFormat.of().formatHex(bytes)));
    return rows.add(List.of());
  }

  /** Returns whether there is a recipe, and the tracer can follow it here. */
  private boolean give(JsonNode recipe, Execution execution) {
    if (!recipe.isObject()) {
      return false;
    }
    Command command =
        new Command("recipe")
            .add(notesOfRecipes.size())
            .add(source.isBound())
            .add(source.skipsUndefined());
    notesOfRecipes.add(recipe.get("notes"));
    return AgentExecution.processOf(execution)
        .ask(command.addAll(Json.bindAll(recipe.get("words"), Long.class)))
        .hasMore();
  }

  @Override
  public List<List<Watch.Reading>> collect(Execution execution) {
    raw.forEach((notes, samples) -> render(notes, samples, execution));
    raw.clear();
    List<List<Watch.Reading>> all = List.copyOf(rows);
    rows.clear();
    return all;
  }

  private void render(JsonNode notes, List<Raw> samples, Execution execution) {
    ObjectNode request = source.request(true).set("notes", notes);
    samples.stream().map(Raw::bytes).forEach(request.putArray("samples")::add);
    try (Helper helper = helpers.apply(execution)) {
      JsonNode rendered = HelperView.result(helper.ask(request, Helper.Effect.RUNS_CODE));
      for (int i = 0; i < samples.size(); i++) {
        rows.set(samples.get(i).row(), readingsIn(rendered.get(i)));
      }
    }
  }

  private static List<Watch.Reading> readingsIn(JsonNode row) {
    return row.valueStream()
        .map(cell -> new Watch.Reading(cell.get("text").asText(), cell.get("digest").asText()))
        .toList();
  }

  @Override
  public boolean isQuick() {
    return isQuick;
  }
}
