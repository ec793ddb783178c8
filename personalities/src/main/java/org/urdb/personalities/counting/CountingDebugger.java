package org.urdb.personalities.counting;

import java.nio.file.Path;
import java.util.Set;
import org.urdb.agent.Tracer;
import org.urdb.agent.TracingDebugger;
import org.urdb.agent.View;
import org.urdb.core.Breakpoint;
import org.urdb.core.Execution;
import org.urdb.personalities.HelperView;

/** An interpreter under a tracer that is built on src/main/c/counting, with a helper inside it. */
public abstract class CountingDebugger implements TracingDebugger {
  private final Path library;

  protected CountingDebugger(Path library) {
    this.library = library;
  }

  @Override
  public final Path library() {
    return library;
  }

  @Override
  public final Tracer tracer() {
    return new CountingTracer(this::linesStoppedBy);
  }

  /** The lines whose stops are a breakpoint's. */
  protected Set<Integer> linesStoppedBy(Breakpoint breakpoint) {
    return Set.of(breakpoint.line());
  }

  @Override
  public final View view(Execution execution) {
    return new HelperView(execution, InProcessHelper::new);
  }

  @Override
  public final void close() {}
}
