package org.urdb.adapter.dap;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.lsp4j.debug.Breakpoint;
import org.eclipse.lsp4j.debug.BreakpointEventArguments;
import org.eclipse.lsp4j.debug.DataBreakpoint;
import org.eclipse.lsp4j.debug.DataBreakpointInfoArguments;
import org.eclipse.lsp4j.debug.SetBreakpointsArguments;
import org.eclipse.lsp4j.debug.SetDataBreakpointsArguments;
import org.eclipse.lsp4j.debug.SetExceptionBreakpointsArguments;
import org.eclipse.lsp4j.debug.SetFunctionBreakpointsArguments;
import org.urdb.adapter.session.Breakpoints.OwnedWatch;
import org.urdb.adapter.session.DebugSession;
import org.urdb.adapter.session.ErrorFilter;
import org.urdb.adapter.session.Frame;
import org.urdb.adapter.session.UserBreakpoint;
import org.urdb.adapter.session.UserBreakpoint.Wish;
import org.urdb.core.DebugException;

/** Breakpoints on lines, functions, exceptions and data. */
final class BreakpointRequests {

  private final DebugSession session;
  private final ClientStyle client;
  private final StackRequests stack;
  private final VariableRequests variables;

  BreakpointRequests(
      Router router,
      DebugSession session,
      ClientStyle client,
      StackRequests stack,
      VariableRequests variables) {
    this.session = session;
    this.client = client;
    this.stack = stack;
    this.variables = variables;
    router.on("setBreakpoints", SetBreakpointsArguments.class, this::setInFile);
    router.on(
        "setFunctionBreakpoints", SetFunctionBreakpointsArguments.class, this::setOnFunctions);
    router.act(
        "setExceptionBreakpoints",
        SetExceptionBreakpointsArguments.class,
        arguments -> {
          List<String> filters = all(arguments.getFilters()).toList();
          for (ErrorFilter each : ErrorFilter.values()) {
            session.breakpoints().setStopsAt(each, filters.contains(each.id()));
          }
        });
    router.on("dataBreakpointInfo", DataBreakpointInfoArguments.class, this::offerWatch);
    router.on(
        "setDataBreakpoints",
        SetDataBreakpointsArguments.class,
        arguments -> {
          session.breakpoints().clearWatches();
          return Map.of(
              "breakpoints", all(arguments.getBreakpoints()).map(this::setWatch).toList());
        });
  }

  BreakpointEventArguments eventFor(UserBreakpoint breakpoint, String reason) {
    BreakpointEventArguments event = new BreakpointEventArguments();
    event.setReason(reason);
    event.setBreakpoint(describe(breakpoint));
    return event;
  }

  private Object setInFile(SetBreakpointsArguments arguments) {
    Path source = client.pathFromClient(Router.requiredPath(arguments.getSource()));
    return answer(
        session
            .breakpoints()
            .setInFile(
                source,
                all(arguments.getBreakpoints())
                    .map(
                        each ->
                            new Wish(
                                source.toString(),
                                client.lineFromClient(each.getLine()),
                                "",
                                text(each.getCondition()),
                                text(each.getHitCondition()),
                                text(each.getLogMessage())))
                    .toList()));
  }

  private Object setOnFunctions(SetFunctionBreakpointsArguments arguments) {
    return answer(
        session
            .breakpoints()
            .setOnFunctions(
                all(arguments.getBreakpoints())
                    .map(
                        each ->
                            new Wish(
                                "",
                                0,
                                text(each.getName()).strip(),
                                text(each.getCondition()),
                                text(each.getHitCondition()),
                                ""))
                    .toList()));
  }

  private Object answer(List<UserBreakpoint> breakpoints) {
    return Map.of("breakpoints", breakpoints.stream().map(this::describe).toList());
  }

  private Breakpoint describe(UserBreakpoint breakpoint) {
    Breakpoint described = new Breakpoint();
    described.setId(breakpoint.placed().id());
    described.setVerified(breakpoint.isVerified());
    described.setMessage(breakpoint.isVerified() ? null : breakpoint.problem());
    if (!breakpoint.wish().path().isEmpty()) {
      described.setSource(client.source(breakpoint.wish().path()));
      described.setLine(
          client.lineForClient(
              breakpoint.isVerified() ? breakpoint.placed().line() : breakpoint.wish().line()));
    }
    return described;
  }

  private WatchOffer offerWatch(DataBreakpointInfoArguments arguments) {
    String name = Router.required(arguments.getName(), "name");
    try {
      boolean isTyped = Objects.requireNonNullElse(arguments.getVariablesReference(), 0) == 0;
      VariableRequests.Spelled variable =
          isTyped
              ? new VariableRequests.Spelled(name, stack.frameOrInnermost(arguments.getFrameId()))
              : variables.find(arguments.getVariablesReference(), name);
      Frame frame = variable.frame();
      OwnedWatch watch =
          session
              .inspectors()
              .ofThread(frame.thread())
              .watch(
                  variable.expression(),
                  frame.handle(),
                  !isTyped && !variable.expression().matches("\\w+"));
      return new WatchOffer(
          Optional.of(session.breakpoints().offerWatch(watch)), variable.expression());
    } catch (DebugException refused) {
      return new WatchOffer(Optional.empty(), refused.getMessage());
    }
  }

  private Breakpoint setWatch(DataBreakpoint wanted) {
    Breakpoint described = new Breakpoint();
    Optional<OwnedWatch> watch = session.breakpoints().offeredWatch(text(wanted.getDataId()));
    if (watch.isEmpty()) {
      described.setMessage("That variable belongs to an earlier run.");
    } else if (!(text(wanted.getCondition()) + text(wanted.getHitCondition())).isBlank()) {
      described.setMessage(
          "A data breakpoint cannot have a condition. Watch the condition itself.");
    } else {
      described.setId(session.breakpoints().addWatch(watch.get()));
      described.setVerified(true);
    }
    return described;
  }

  private static <T> Stream<T> all(T[] items) {
    return items == null ? Stream.empty() : Stream.of(items).filter(Objects::nonNull);
  }

  private static String text(String given) {
    return Objects.requireNonNullElse(given, "");
  }
}
