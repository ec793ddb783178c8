package org.urdb.personalities.gdb;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;

/** Turns gdb's listings of bytecode into the recipes that questions.c follows. */
final class Recipes {
  private Recipes() {}

  /** Gives the recipe in a result its words, or takes it away if there can be none. */
  static void translateIn(JsonNode result) {
    if (!(result.path("recipe") instanceof ObjectNode recipe)) {
      return;
    }
    ArrayNode words = recipe.putArray("words").add(recipe.get("parts").size());
    for (JsonNode part : recipe.get("parts")) {
      List<Long> code = Conditions.translate(part.get("listing").asText());
      if (code.isEmpty()) {
        ((ObjectNode) result).remove("recipe");
      }
      words.add(part.get("size")).add(code.size() / 2);
      code.forEach(words::add);
    }
  }
}
