package org.urdb.adapter.dap;

import com.google.gson.JsonObject;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.eclipse.lsp4j.debug.ExceptionBreakMode;
import org.eclipse.lsp4j.debug.ExceptionDetails;
import org.eclipse.lsp4j.debug.ExceptionInfoResponse;
import org.eclipse.lsp4j.debug.StackFrame;
import org.eclipse.lsp4j.debug.StackFramePresentationHint;
import org.eclipse.lsp4j.debug.StackTraceArguments;
import org.eclipse.lsp4j.debug.StackTraceResponse;
import org.urdb.adapter.session.DebugSession;
import org.urdb.adapter.session.Frame;
import org.urdb.adapter.session.Inspector;
import org.urdb.agent.View;
import org.urdb.core.DebugException;
import org.urdb.core.Filter;
import org.urdb.core.Halt;

/** Threads, their stacks, and the exception that stopped one. */
final class StackRequests {
  private final DebugSession session;
  private final ClientStyle client;
  private final Handles<Frame> frames = new Handles<>("frame");
  private long threadLookedAt = Filter.ANY_THREAD;
  private List<View.ProgramThread> threads =
      List.of(new View.ProgramThread(Halt.MAIN_THREAD, "main"));

  StackRequests(Router router, DebugSession session, ClientStyle client, Mover mover) {
    this.session = session;
    this.client = client;
    mover.beforeEachMove(frames::clear);
    mover.beforeEachMove(() -> threadLookedAt = Filter.ANY_THREAD);
    router.on(
        "threads",
        JsonObject.class,
        none -> {
          threads = session.hasStop() ? session.inspectors().threads() : threads;
          return lastKnownThreads();
        });
    router.on("stackTrace", StackTraceArguments.class, this::stackTrace);
    router.on("exceptionInfo", JsonObject.class, none -> exceptionInfo());
  }

  Object lastKnownThreads() {
    return Map.of("threads", threads);
  }

  /** The user has selected this frame. */
  Frame lookAt(int id) {
    Frame frame = frameOrInnermost(id);
    threadLookedAt = frame.thread();
    return frame;
  }

  long threadLookedAt() {
    return threadLookedAt;
  }

  Frame frameOrInnermost(Integer id) {
    return frameOrInnermost(id, Filter.ANY_THREAD);
  }

  /** With no id, the innermost frame where that thread's process has stopped. */
  Frame frameOrInnermost(Integer id, long thread) {
    Inspector inspector = session.inspectors().ofThread(thread);
    return id == null
        ? new Frame(inspector.thread(), inspector.innermostFrame().handle())
        : frames.get(id);
  }

  /** The same, with its place in the source. */
  View.Frame describedFrame(Integer id) {
    Frame frame = frameOrInnermost(id);
    return session.inspectors().ofThread(frame.thread()).frames(frame.thread()).stream()
        .filter(each -> each.handle().equals(frame.handle()))
        .findFirst()
        .orElseThrow();
  }

  /** A client may send a frame of an earlier stop with a command that needs none. */
  long threadOf(Integer frameId) {
    try {
      return frameId == null ? Filter.ANY_THREAD : frames.get(frameId).thread();
    } catch (DebugException outdated) {
      return Filter.ANY_THREAD;
    }
  }

  private StackTraceResponse stackTrace(StackTraceArguments arguments) {
    long thread = arguments.getThreadId();
    List<View.Frame> all = List.of();
    Map<String, String> places = new HashMap<>();
    if (session.hasStop() || !session.hasProgram()) {
      Inspector inspector = session.inspectors().ofThread(thread);
      inspector.requireThread(thread);
      all = inspector.frames(thread);
      if (client.showsMemory()) {
        places.putAll(inspector.placesInCode(thread));
      }
    }
    int levels = Objects.requireNonNullElse(arguments.getLevels(), 0);
    StackTraceResponse response = new StackTraceResponse();
    response.setTotalFrames(all.size());
    response.setStackFrames(
        all.stream()
            .skip(Math.max(0, Objects.requireNonNullElse(arguments.getStartFrame(), 0)))
            .limit(levels > 0 ? levels : all.size())
            .map(frame -> describe(thread, frame, places.get(frame.handle())))
            .toArray(StackFrame[]::new));
    return response;
  }

  private StackFrame describe(long thread, View.Frame frame, String address) {
    StackFrame described = new StackFrame();
    described.setInstructionPointerReference(address);
    described.setId(frames.numberOf(new Frame(thread, frame.handle())));
    described.setName(frame.name());
    if (!frame.path().isEmpty()) {
      described.setSource(client.source(frame.path()));
      described.setLine(client.lineForClient(frame.line()));
      described.setColumn(client.firstColumn());
    }
    if (!frame.own()) {
      described.setPresentationHint(StackFramePresentationHint.SUBTLE);
    }
    return described;
  }

  private ExceptionInfoResponse exceptionInfo() {
    View.Failure failure =
        session
            .inspectors()
            .current()
            .failure()
            .orElseThrow(() -> new DebugException("No exception stopped the program here."));
    ExceptionDetails details = new ExceptionDetails();
    details.setTypeName(failure.name());
    details.setMessage(failure.description());
    details.setStackTrace(failure.trace());
    ExceptionInfoResponse response = new ExceptionInfoResponse();
    response.setExceptionId(failure.name());
    response.setDescription(failure.description());
    response.setBreakMode(
        session.inspectors().current().isUnhandled()
            ? ExceptionBreakMode.UNHANDLED
            : ExceptionBreakMode.ALWAYS);
    response.setDetails(details);
    return response;
  }
}
