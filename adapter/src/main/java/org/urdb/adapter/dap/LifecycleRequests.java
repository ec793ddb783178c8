package org.urdb.adapter.dap;

import com.google.gson.JsonObject;
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.lsp4j.debug.Capabilities;
import org.eclipse.lsp4j.debug.ExceptionBreakpointsFilter;
import org.eclipse.lsp4j.debug.InitializeRequestArguments;
import org.urdb.adapter.session.DebugSession;
import org.urdb.adapter.session.ErrorFilter;
import org.urdb.adapter.session.Settings;
import org.urdb.adapter.session.Trip;
import org.urdb.core.DebugException;
import org.urdb.personalities.Json;

/**
 * From {@code initialize} to {@code terminate}. The program starts once it is launched and
 * configured.
 */
final class LifecycleRequests {
  private final Connection connection;
  private final DebugSession session;
  private final ClientStyle client;
  private final Mover mover;
  private boolean initialized;
  private boolean configured;
  private Trip start;

  private LifecycleRequests(
      Connection connection, DebugSession session, ClientStyle client, Mover mover) {
    this.connection = connection;
    this.session = session;
    this.client = client;
    this.mover = mover;
  }

  static void addTo(
      Router router, Connection connection, DebugSession session, ClientStyle client, Mover mover) {
    LifecycleRequests requests = new LifecycleRequests(connection, session, client, mover);
    router.on(
        "initialize",
        InitializeRequestArguments.class,
        arguments -> {
          requests.initialize(arguments);
          router.afterResponse(() -> connection.event("initialized", null));
          return capabilities();
        });
    router.act("launch", JsonObject.class, requests::launch);
    router.act("configurationDone", JsonObject.class, none -> requests.finishConfiguration());
    router.act("restart", JsonObject.class, requests::restart);
    router.act(
        "terminate",
        JsonObject.class,
        none ->
            session
                .terminate()
                .ifPresentOrElse(mover::go, () -> router.afterResponse(requests::kill)));
    router.act(
        "attach",
        JsonObject.class,
        none -> {
          throw new DebugException(
              "URDB cannot attach: it must see a program from its start. Use launch.");
        });
  }

  private void initialize(InitializeRequestArguments arguments) {
    if (initialized) {
      throw new DebugException("initialize may be sent only once.");
    }
    initialized = true;
    client.learn(arguments);
  }

  private void launch(JsonObject arguments) {
    if (!initialized || start != null) {
      throw new DebugException(
          initialized
              ? "A program has been launched already."
              : "initialize must come before launch.");
    }
    start = session.launch(settingsOf(arguments));
    if (configured) {
      mover.start(start);
    }
  }

  private void finishConfiguration() {
    if (!configured && start != null) {
      mover.start(start);
    }
    configured = true;
  }

  private void restart(JsonObject arguments) {
    start =
        arguments.get("arguments") instanceof JsonObject latest
            ? session.launch(settingsOf(latest))
            : session.restart();
    if (configured) {
      mover.go(start);
    }
  }

  private void kill() {
    session.end();
    connection.event("terminated", Map.of());
  }

  private Settings settingsOf(JsonObject arguments) {
    Settings settings = Settings.parse(Json.parse(arguments.toString()));
    if (settings.integratedTerminal() && !client.hasTerminal()) {
      connection.say("This editor has no terminal to offer, so the program's output comes here.");
    }
    settings.launch().program().ifPresent(client::remember);
    client.remember(settings.launch().cwd());
    return settings;
  }

  private static Capabilities capabilities() {
    Capabilities can = new Capabilities();
    can.setSupportsStepBack(true);
    can.setSupportsConfigurationDoneRequest(true);
    can.setSupportsConditionalBreakpoints(true);
    can.setSupportsHitConditionalBreakpoints(true);
    can.setSupportsLogPoints(true);
    can.setSupportsFunctionBreakpoints(true);
    can.setSupportsDataBreakpoints(true);
    can.setSupportsEvaluateForHovers(true);
    can.setSupportsSetVariable(true);
    can.setSupportsCompletionsRequest(true);
    can.setCompletionTriggerCharacters(new String[] {".", ":"});
    can.setSupportsExceptionInfoRequest(true);
    can.setSupportsDelayedStackTraceLoading(true);
    can.setSupportsRestartRequest(true);
    can.setSupportsTerminateRequest(true);
    can.setSupportsCancelRequest(true);
    can.setSupportsReadMemoryRequest(true);
    can.setSupportsDisassembleRequest(true);
    can.setExceptionBreakpointFilters(
        Stream.of(ErrorFilter.values())
            .map(LifecycleRequests::describe)
            .toArray(ExceptionBreakpointsFilter[]::new));
    return can;
  }

  private static ExceptionBreakpointsFilter describe(ErrorFilter kind) {
    ExceptionBreakpointsFilter filter = new ExceptionBreakpointsFilter();
    filter.setFilter(kind.id());
    filter.setLabel(kind.label());
    filter.setDefault_(kind.isOnAtFirst());
    return filter;
  }
}
