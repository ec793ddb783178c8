package org.urdb.adapter.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.urdb.adapter.support.DapClient.map;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A program under a real adapter, driven as an editor would. */
public final class Debuggee implements AutoCloseable {
  public final DapClient client;
  public final Path source;
  private JsonNode stop;

  public Debuggee(Path source, DapClient client, Object... abilities) {
    this.source = source;
    this.client = client;
    client.ask(
        "initialize",
        Stream.concat(Stream.of("adapterID", "urdb"), Stream.of(abilities)).toArray());
    client.event("initialized");
  }

  public static Debuggee of(String name, Object... abilities) {
    return new Debuggee(
        Programs.source(name), new DapClient(Programs.urdb("dap"), true), abilities);
  }

  /** Launches a program under test-programs, but does not start it. */
  public static Debuggee launch(String name, Object... keys) {
    return of(name, "supportsProgressReporting", true)
        .launching(Stream.concat(Programs.keysFor(name).stream(), Stream.of(keys)).toArray());
  }

  public Debuggee launching(Object... keys) {
    boolean named = List.of(keys).contains("program") || List.of(keys).contains("module");
    client.ask(
        "launch",
        named
            ? keys
            : Stream.concat(
                    Stream.of("program", Programs.runnable(source).toString()), Stream.of(keys))
                .toArray());
    return this;
  }

  /** Returns the reason for the first stop. */
  public String start() {
    client.ask("configurationDone");
    return awaitStop();
  }

  /** Starts afresh with other launch keys, which is quicker than a new adapter. */
  public String restart(Object... keys) {
    Map<String, Object> arguments = map("program", Programs.runnable(source).toString());
    arguments.putAll(map(keys));
    return move("restart", "arguments", arguments);
  }

  public int line(String tag) {
    return Programs.line(source, tag);
  }

  public void breakAt(String... tags) {
    setBreakpoints(Stream.of(tags).map(tag -> map("line", line(tag))).toList());
  }

  public JsonNode setBreakpoints(List<Map<String, Object>> breakpoints) {
    return setBreakpoints(source, breakpoints);
  }

  public JsonNode setBreakpoints(Path file, List<Map<String, Object>> breakpoints) {
    return client
        .ask("setBreakpoints", "source", map("path", file.toString()), "breakpoints", breakpoints)
        .get("breakpoints");
  }

  /** Makes a move, and returns the reason for its stop, or "exited". */
  public String move(String command, Object... arguments) {
    begin(command, arguments);
    return awaitStop();
  }

  /** Returns the body of the answer. */
  public JsonNode begin(String command, Object... arguments) {
    JsonNode answer =
        client.ask(
            command,
            Stream.concat(Stream.of("threadId", thread()), Stream.of(arguments)).toArray());
    assertThat(client.event("continued", "stopped").get("event").asText()).isEqualTo("continued");
    return answer;
  }

  public String awaitStop() {
    JsonNode event = client.event("stopped", "exited");
    stop = event.get("body");
    return stop.path("reason").asText("exited");
  }

  public JsonNode reverseWatch(String expression, Object... arguments) {
    JsonNode answer =
        begin(
            "reverseWatch",
            Stream.concat(Stream.of("expression", expression), Stream.of(arguments)).toArray());
    awaitStop();
    return answer;
  }

  /** Lets the program run to its end, and returns its exit status. */
  public int finish() {
    setBreakpoints(List.of());
    for (String reason = ""; !reason.equals("exited"); ) {
      reason = move("continue");
    }
    client.event("terminated");
    return stop.get("exitCode").asInt();
  }

  /** The body of the latest stopped event. */
  public JsonNode stop() {
    return stop;
  }

  public int thread() {
    return stop == null ? 1 : stop.path("threadId").asInt(1);
  }

  public List<JsonNode> frames() {
    return client.ask("stackTrace", "threadId", thread()).get("stackFrames").valueStream().toList();
  }

  /** Such as "main:12", innermost first. */
  public List<String> stack() {
    return frames().stream()
        .map(frame -> frame.get("name").asText() + ":" + frame.get("line"))
        .toList();
  }

  public int line() {
    return frames().get(0).get("line").asInt();
  }

  public void assertAt(String tag) {
    assertThat(line())
        .as("the line tagged @%s; the console says: %s", tag, console())
        .isEqualTo(line(tag));
  }

  public String value(String expression) {
    return evaluate(expression, "watch").get("result").asText();
  }

  /** A variable's name as the program's language spells it. */
  public String spelled(String name) {
    return Dialect.of(source).variable(name);
  }

  public String variable(String name) {
    return value(spelled(name));
  }

  /** Empty if the expression has no value here. */
  public String valueIfAny(String expression) {
    return client
        .response(client.send("evaluate", "expression", expression, "context", "hover"))
        .at("/body/result")
        .asText("");
  }

  public JsonNode evaluate(String expression, String context) {
    return client.ask("evaluate", "expression", expression, "context", context);
  }

  /** The reference of the innermost frame's first or second scope. */
  public int scope(int index) {
    return client
        .ask("scopes", "frameId", frames().get(0).get("id"))
        .at("/scopes/" + index + "/variablesReference")
        .asInt();
  }

  public Map<String, JsonNode> children(int reference, Object... paging) {
    Map<String, JsonNode> children = new LinkedHashMap<>();
    client
        .ask(
            "variables",
            Stream.concat(Stream.of("variablesReference", reference), Stream.of(paging)).toArray())
        .get("variables")
        .forEach(variable -> children.put(variable.get("name").asText(), variable));
    return children;
  }

  public Map<String, String> values(int reference, Object... paging) {
    Map<String, String> values = new LinkedHashMap<>();
    children(reference, paging)
        .forEach((name, variable) -> values.put(name, variable.get("value").asText()));
    return values;
  }

  public Map<String, String> locals() {
    return values(scope(0));
  }

  public String output() {
    return client.printed("stdout");
  }

  public String console() {
    return client.printed("console");
  }

  @Override
  public void close() {
    client.close();
  }
}
