package org.urdb.adapter.dap;

import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.urdb.adapter.session.DebugSession;
import org.urdb.adapter.session.FrontEnd;
import org.urdb.adapter.session.Settings;
import org.urdb.adapter.session.UserBreakpoint;
import org.urdb.agent.CapturedTerminal;
import org.urdb.agent.Terminal;
import org.urdb.agent.Threads;

/**
 * Serves one client. A reader thread queues requests for the thread that owns the debug session;
 * only those that end a move or the session overtake.
 */
public final class DapServer implements FrontEnd {
  /** After this long a move is not about to end, and requests no longer wait for it. */
  private static final Duration SHORT_MOVE = Duration.ofSeconds(1);

  private final Connection connection;
  private final Inbox inbox = new Inbox();
  private final DebugSession session = new DebugSession(this);
  private final ClientStyle client = new ClientStyle(session::sources);
  private final Router router;
  private final Mover mover;
  private final BreakpointRequests breakpoints;
  private final StackRequests stack;
  private long lastProgress;

  public DapServer(InputStream input, OutputStream output, Optional<Consumer<String>> log) {
    connection = new Connection(input, output, log);
    router = new Router(connection);
    mover = new Mover(connection, router, client, session);
    stack = new StackRequests(router, session, client, mover);
    VariableRequests variables = new VariableRequests(router, session, stack, mover);
    breakpoints = new BreakpointRequests(router, session, client, stack, variables);
    LifecycleRequests.addTo(router, connection, session, client, mover);
    MoveRequests.addTo(router, connection, session, client, mover, stack);
    new QuestionRequests(router, connection, session, client, stack).register();
    MachineRequests.addTo(router, session, client, stack);
    ConsoleRequests.addTo(router, connection, session, client, mover, stack, variables);
  }

  /** Returns once the client has disconnected and nothing is left running. */
  public void serve() throws InterruptedException {
    Thread reader = Threads.create("requests", this::readRequests);
    reader.start();
    try {
      for (Optional<Request> request = inbox.take(); request.isPresent(); request = inbox.take()) {
        lastProgress = System.nanoTime();
        mover.beginRequest();
        router.handle(request.get());
        mover.endProgress();
      }
      reader.join();
    } finally {
      session.end();
    }
  }

  private void readRequests() {
    Optional<Request> next = connection.nextRequest();
    for (;
        next.isPresent() && !next.get().command().equals("disconnect");
        next = connection.nextRequest()) {
      Request request = next.get();
      switch (request.command()) {
        case "pause" -> {
          connection.respond(request, null);
          inbox.interruptBefore(request);
        }
        case "cancel" -> cancel(request);
        case "restart", "terminate" -> {
          inbox.interruptBefore(request);
          inbox.add(request);
        }
        default -> inbox.add(request);
      }
    }
    if (next.isPresent() && session.hasProgram()) {
      connection.event("terminated", Map.of());
    }
    connection.endEvents();
    inbox.close();
    session.abort();
    next.ifPresent(disconnect -> connection.respond(disconnect, null));
  }

  private void cancel(Request request) {
    connection.respond(request, null);
    String target = String.valueOf(request.arguments().get("requestId"));
    inbox
        .remove(waiting -> target.equals(Integer.toString(waiting.seq())))
        .forEach(waiting -> connection.refuse(waiting, "cancelled"));
    if (target.matches("\\d{1,9}")) {
      inbox.interruptIfHandling(target);
    } else {
      inbox.interruptBefore(request);
    }
  }

  @Override
  public Terminal openTerminal(Settings settings) {
    if (settings.integratedTerminal() && client.hasTerminal()) {
      return new EditorTerminal(connection, settings.launch().cwd());
    }
    return new CapturedTerminal(this::showOutput, false);
  }

  @Override
  public void showOutput(String text) {
    connection.output("stdout", text);
  }

  @Override
  public void say(String message) {
    connection.say(message);
  }

  @Override
  public void warn(String message) {
    if (client.showsImportantOutput()) {
      connection.output("important", Connection.withoutLinks(message) + "\n");
    } else {
      say(message);
    }
  }

  @Override
  public void stayedAtFirstStop() {
    if (client.showsImportantOutput()) {
      warn("There is no earlier stop.");
    }
  }

  @Override
  public void breakpointChanged(UserBreakpoint breakpoint) {
    connection.event("breakpoint", breakpoints.eventFor(breakpoint, "changed"));
  }

  @Override
  public void breakpointAdded(UserBreakpoint breakpoint) {
    connection.event("breakpoint", breakpoints.eventFor(breakpoint, "new"));
  }

  @Override
  public boolean interrupted() {
    if (inbox.isInterrupted()) {
      return true;
    }
    if (System.nanoTime() - lastProgress > SHORT_MOVE.toNanos()) {
      inbox
          .remove(request -> !Inbox.changesBreakpoints(request) && !inbox.isInterrupted())
          .forEach(this::answerWhileRunning);
    }
    return false;
  }

  private void answerWhileRunning(Request request) {
    if (request.command().equals("threads")) {
      connection.respond(request, stack.lastKnownThreads());
    } else {
      connection.refuse(request, "notStopped", "The program is running. Pause it first.");
    }
  }

  @Override
  public boolean hasBreakpointChanges() {
    return inbox.hasBreakpointChanges();
  }

  @Override
  public void applyBreakpointChanges() {
    inbox.remove(Inbox::changesBreakpoints).forEach(router::handle);
  }

  @Override
  public void progress(double place) {
    lastProgress = System.nanoTime();
    mover.progress(place);
  }
}
