package org.urdb.adapter.dap;

import java.nio.file.InvalidPathException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.eclipse.lsp4j.debug.Source;
import org.urdb.core.DebugException;

/**
 * The handler of each request. A handler returns the response's body, and may leave work for after
 * it.
 */
final class Router {
  private final Connection connection;
  private final Map<String, Function<Request, Object>> handlers = new HashMap<>();
  private List<Runnable> afterResponse = new ArrayList<>();
  private int currentSeq;

  Router(Connection connection) {
    this.connection = connection;
  }

  <T> void on(String command, Class<T> arguments, Function<T, Object> handler) {
    handlers.put(command, request -> handler.apply(connection.argumentsOf(request, arguments)));
  }

  /** For a request whose response has no body. */
  <T> void act(String command, Class<T> arguments, Consumer<T> handler) {
    on(
        command,
        arguments,
        given -> {
          handler.accept(given);
          return null;
        });
  }

  void afterResponse(Runnable work) {
    afterResponse.add(work);
  }

  /** Of the request that is being handled. */
  int currentSeq() {
    return currentSeq;
  }

  void handle(Request request) {
    currentSeq = request.seq();
    List<Runnable> followUps = new ArrayList<>();
    afterResponse = followUps;
    try {
      Function<Request, Object> handler = handlers.get(request.command());
      if (handler == null) {
        throw new DebugException("URDB does not know the request '" + request.command() + "'.");
      }
      connection.respond(request, handler.apply(request));
    } catch (RuntimeException failure) {
      connection.refuse(request, explain(failure));
      return;
    }
    followUps.forEach(Runnable::run);
  }

  static String explain(RuntimeException failure) {
    if (failure instanceof DebugException || failure instanceof InvalidPathException) {
      return failure.getMessage();
    }
    return "This is a fault in URDB; please report it: "
        + failure
        + Stream.of(failure.getStackTrace()).findFirst().map(at -> " in " + at).orElse("");
  }

  static String requiredPath(Source source) {
    return required(required(source, "source").getPath(), "source.path");
  }

  /** Throws a {@link DebugException} that names the argument if it was left out. */
  static <T> T required(T value, String name) {
    if (value == null) {
      throw new DebugException("The request needs the argument '" + name + "'.");
    }
    return value;
  }
}
