package org.urdb.adapter.dap;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.lsp4j.debug.OutputEventArguments;
import org.eclipse.lsp4j.jsonrpc.JsonRpcException;
import org.eclipse.lsp4j.jsonrpc.MessageConsumer;
import org.eclipse.lsp4j.jsonrpc.debug.json.DebugMessageJsonHandler;
import org.eclipse.lsp4j.jsonrpc.debug.messages.DebugNotificationMessage;
import org.eclipse.lsp4j.jsonrpc.debug.messages.DebugRequestMessage;
import org.eclipse.lsp4j.jsonrpc.debug.messages.DebugResponseMessage;
import org.eclipse.lsp4j.jsonrpc.json.StreamMessageConsumer;
import org.eclipse.lsp4j.jsonrpc.messages.Message;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseError;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseErrorCode;
import org.urdb.core.DebugException;

/** The messages to and from one client. Any thread may send. */
final class Connection {
  private static final int REFUSED = 1;

  /** An editor sends these from its own buttons, and shows a refusal only if it is told to. */
  private static final Set<String> EDITORS_MOVES =
      Set.of("continue", "next", "stepIn", "stepOut", "stepBack", "reverseContinue");

  private final DebugMessageJsonHandler json = new DebugMessageJsonHandler(Map.of());
  private final FrameReader frames;
  private final MessageConsumer writer;
  private final Optional<Consumer<String>> log;
  private final Map<Integer, CompletableFuture<JsonObject>> awaited = new ConcurrentHashMap<>();
  private boolean eventsEnded;
  private int lastSeq;
  private long lastOrdinal;

  Connection(InputStream input, OutputStream output, Optional<Consumer<String>> log) {
    frames = new FrameReader(input);
    writer = new StreamMessageConsumer(new BufferedOutputStream(output), json);
    this.log = log;
  }

  /** Returns nothing once the client has gone. */
  Optional<Request> nextRequest() {
    while (true) {
      try {
        Optional<Request> request = parse(frames.next());
        if (request.isPresent()) {
          return request;
        }
      } catch (FrameReader.Malformed malformed) {
        say("A message from the editor was ignored, because " + malformed.getMessage() + ".");
      } catch (IOException gone) {
        return Optional.empty();
      }
    }
  }

  private Optional<Request> parse(String body) throws FrameReader.Malformed {
    log.ifPresent(lines -> lines.accept("<- " + body));
    try {
      JsonObject message = JsonParser.parseString(body).getAsJsonObject();
      if (field(message, "type").getAsString().equals("response")) {
        Optional.ofNullable(awaited.remove(field(message, "request_seq").getAsInt()))
            .ifPresent(answer -> answer.complete(message));
        return Optional.empty();
      }
      JsonObject arguments =
          message.get("arguments") instanceof JsonObject given ? given : new JsonObject();
      return Optional.of(
          new Request(
              field(message, "seq").getAsInt(),
              ++lastOrdinal,
              field(message, "command").getAsString(),
              arguments));
    } catch (JsonParseException
        | IllegalStateException
        | UnsupportedOperationException
        | NumberFormatException garbled) {
      throw new FrameReader.Malformed("it is not a JSON request, or it nests more than 255 deep");
    }
  }

  private static JsonElement field(JsonObject message, String name) throws FrameReader.Malformed {
    return Optional.ofNullable(message.get(name))
        .orElseThrow(() -> new FrameReader.Malformed("it has no " + name));
  }

  <T> T argumentsOf(Request request, Class<T> type) {
    try {
      return json.getGson().fromJson(request.arguments(), type);
    } catch (JsonParseException | NumberFormatException wrong) {
      Matcher path =
          Pattern.compile("path \\$\\.(\\S+)").matcher(String.valueOf(wrong.getMessage()));
      throw new DebugException(
          request.command()
              + ": "
              + (path.find() ? path.group(1) : "an argument")
              + " has the wrong type.",
          wrong);
    }
  }

  synchronized void respond(Request request, Object body) {
    DebugResponseMessage response = responseTo(request);
    response.setResult(body);
    send(response);
  }

  void refuse(Request request, String why) {
    refuse(request, why, why);
  }

  /** A client acts on {@code code}, which the protocol defines, and shows {@code why}. */
  synchronized void refuse(Request request, String code, String why) {
    DebugResponseMessage response = responseTo(request);
    boolean isShown = EDITORS_MOVES.contains(request.command());
    String text = isShown ? withoutLinks(why) : why;
    Map<String, Object> error =
        new HashMap<>(Map.of("id", REFUSED, "format", text, "showUser", isShown));
    // The text goes in a variable, since braces in a format would be taken for one.
    if (why.contains("{")) {
      error.putAll(Map.of("format", "{_why}", "variables", Map.of("_why", text)));
    }
    response.setError(
        new ResponseError(ResponseErrorCode.RequestFailed, code, Map.of("error", error)));
    send(response);
  }

  /** A notification in VS Code turns [label](command:name) into a link that runs the command. */
  static String withoutLinks(String text) {
    return text.replace("](", "] (");
  }

  /** The client is leaving, and what killing the program stirs up is no news to it. */
  synchronized void endEvents() {
    eventsEnded = true;
  }

  synchronized void event(String name, Object body) {
    if (eventsEnded) {
      return;
    }
    DebugNotificationMessage event = new DebugNotificationMessage();
    event.setId(++lastSeq);
    event.setMethod(name);
    event.setParams(body);
    send(event);
  }

  /** A line of the debugger's own words. */
  void say(String message) {
    output("console", message + "\n");
  }

  void output(String category, String text) {
    OutputEventArguments output = new OutputEventArguments();
    output.setCategory(category);
    output.setOutput(text);
    event("output", output);
  }

  /** Sends a request to the client, and gives its whole response. */
  synchronized CompletableFuture<JsonObject> ask(String command, Object arguments) {
    DebugRequestMessage request = new DebugRequestMessage();
    request.setId(++lastSeq);
    request.setMethod(command);
    request.setParams(arguments);
    CompletableFuture<JsonObject> answer = new CompletableFuture<>();
    awaited.put(lastSeq, answer);
    send(request);
    return answer;
  }

  private DebugResponseMessage responseTo(Request request) {
    DebugResponseMessage response = new DebugResponseMessage();
    response.setResponseId(++lastSeq);
    response.setId(request.seq());
    response.setMethod(request.command());
    return response;
  }

  private void send(Message message) {
    log.ifPresent(lines -> lines.accept("-> " + json.serialize(message)));
    try {
      writer.consume(message);
    } catch (JsonRpcException gone) {
      // The reader will see the end of the connection too.
    }
  }
}
