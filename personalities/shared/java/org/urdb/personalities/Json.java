package org.urdb.personalities;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import org.urdb.core.DebugException;

/** The JSON that helpers speak: ASCII on the wire, and missing text is empty. */
public final class Json {
  private static final ObjectMapper MAPPER =
      JsonMapper.builder()
          .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
          .withConfigOverride(
              String.class,
              text -> text.setSetterInfo(JsonSetter.Value.forValueNulls(Nulls.AS_EMPTY)))
          .build();

  private Json() {}

  /** The first use of each kind is slow. */
  public static void warmUp() {
    bindAll(parse(write(List.of(1))), Integer.class);
  }

  public static ObjectNode request(String name) {
    return MAPPER.createObjectNode().put("request", name);
  }

  /** A helper's reply, for an answer that Java has itself. The value may be null. */
  public static ObjectNode result(Object value) {
    return MAPPER.createObjectNode().set("result", MAPPER.valueToTree(value));
  }

  public static String write(Object value) {
    try {
      return MAPPER.writeValueAsString(value);
    } catch (JsonProcessingException impossible) {
      throw new IllegalArgumentException(impossible);
    }
  }

  public static JsonNode parse(String text) {
    try {
      return MAPPER.readTree(text);
    } catch (JsonProcessingException garbled) {
      throw new DebugException(
          "The debugger's answer made no sense: " + text.lines().findFirst().orElse(""), garbled);
    }
  }

  public static <T> T bind(JsonNode node, Class<T> type) {
    return MAPPER.convertValue(node, type);
  }

  public static <T> List<T> bindAll(JsonNode array, Class<T> type) {
    List<T> all = new ArrayList<>();
    array.forEach(node -> all.add(bind(node, type)));
    return all;
  }
}
