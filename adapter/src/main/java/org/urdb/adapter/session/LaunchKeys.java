package org.urdb.adapter.session;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.urdb.agent.EngineOptions;
import org.urdb.agent.RealPaths;
import org.urdb.core.DebugException;

/** Reads launch values by type. Each complaint starts with the key's name. */
final class LaunchKeys {
  private final JsonNode arguments;

  LaunchKeys(JsonNode arguments) {
    this.arguments = arguments;
  }

  boolean flag(String key, boolean usual) {
    return value(key, JsonNode::isBoolean, "true or false").map(JsonNode::asBoolean).orElse(usual);
  }

  Optional<Long> positive(String key) {
    return value(
            key,
            node -> node.canConvertToExactIntegral() && node.canConvertToInt() && node.asLong() > 0,
            "a positive whole number")
        .map(JsonNode::asLong);
  }

  Optional<Long> whole(String key) {
    return value(
            key,
            node -> node.canConvertToExactIntegral() && node.canConvertToLong(),
            "a whole number")
        .map(JsonNode::asLong);
  }

  Optional<String> text(String key) {
    return value(key, LaunchKeys::isText, "text")
        .map(JsonNode::asText)
        .filter(text -> !text.isEmpty());
  }

  Optional<Path> path(String key, Path base, Predicate<Path> exists, String kind) {
    return text(key).map(text -> existing(key, base.resolve(text), exists, kind));
  }

  private static Path existing(String key, Path path, Predicate<Path> exists, String kind) {
    if (!exists.test(path)) {
      throw new DebugException(key + ": there is no " + kind + " " + path + ".");
    }
    // Dropping "x/.." would name another file if x is a link.
    return RealPaths.of(path.normalize()).equals(RealPaths.of(path)) ? path.normalize() : path;
  }

  <T> Optional<T> choice(String key, List<T> choices, Function<T, String> name) {
    return text(key)
        .map(
            text ->
                choices.stream()
                    .filter(each -> name.apply(each).equals(text))
                    .findFirst()
                    .orElseThrow(
                        () ->
                            new DebugException(
                                key
                                    + ": '"
                                    + text
                                    + "' is not one of "
                                    + choices.stream().map(name).collect(Collectors.joining(", "))
                                    + ".")));
  }

  List<String> words(String key) {
    return value(
            key,
            node -> node.isArray() && node.valueStream().allMatch(LaunchKeys::isText),
            "a list of strings")
        .stream()
        .flatMap(JsonNode::valueStream)
        .map(JsonNode::asText)
        .toList();
  }

  /** Each is a command, or an object with a {@code command} and a {@code via}. */
  List<EngineOptions.Companion> companions(String key) {
    Predicate<JsonNode> valid =
        node ->
            isCommand(node)
                || (isCommand(node.path("command"))
                    && (!node.has("via") || isCommand(node.get("via"))));
    return value(
            key,
            node -> node.isArray() && node.valueStream().allMatch(valid),
            "a list of commands, each a list of strings or an object with command and via")
        .stream()
        .flatMap(JsonNode::valueStream)
        .map(
            node ->
                new EngineOptions.Companion(
                    wordsIn(node.isArray() ? node : node.get("command")),
                    wordsIn(node.path("via"))))
        .toList();
  }

  private static boolean isCommand(JsonNode node) {
    return node.isArray() && !node.isEmpty() && node.valueStream().allMatch(LaunchKeys::isText);
  }

  private static List<String> wordsIn(JsonNode list) {
    return list.valueStream().map(JsonNode::asText).toList();
  }

  Map<String, Optional<String>> variables(String key) {
    Map<String, Optional<String>> variables = new LinkedHashMap<>();
    value(
            key,
            node -> node.isObject() && node.properties().stream().allMatch(LaunchKeys::isVariable),
            "an object of names and strings")
        .ifPresent(
            node ->
                node.properties()
                    .forEach(
                        each ->
                            variables.put(
                                each.getKey(), Optional.ofNullable(each.getValue().textValue()))));
    return variables;
  }

  /** By any text that is not empty, a folder that exists. */
  Map<String, Path> folders(String key, Path base) {
    Map<String, Path> folders = new LinkedHashMap<>();
    Predicate<Map.Entry<String, JsonNode>> valid =
        each -> each.getKey().matches("[^\0\n]+") && isText(each.getValue());
    value(
            key,
            node -> node.isObject() && node.properties().stream().allMatch(valid),
            "an object of folders and folders")
        .stream()
        .flatMap(JsonNode::propertyStream)
        .forEach(
            each ->
                folders.put(
                    each.getKey(),
                    existing(
                        key,
                        base.resolve(each.getValue().asText()),
                        Files::isDirectory,
                        "folder")));
    return folders;
  }

  private Optional<JsonNode> value(String key, Predicate<JsonNode> valid, String expected) {
    Optional<JsonNode> value =
        Optional.ofNullable(arguments.get(key)).filter(node -> !node.isNull());
    if (value.isPresent() && !valid.test(value.get())) {
      throw new DebugException(key + ": expected " + expected + ", not " + value.get() + ".");
    }
    return value;
  }

  private static boolean isVariable(Map.Entry<String, JsonNode> variable) {
    return variable.getKey().matches("[^=\0]+")
        && (variable.getValue().isNull() || isText(variable.getValue()));
  }

  private static boolean isText(JsonNode node) {
    return node.isTextual() && node.asText().indexOf('\0') < 0;
  }
}
