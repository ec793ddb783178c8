package org.urdb.personalities.counting;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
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

  /** Matches the start of a function's definition. Its first group is the name. */
  protected Optional<Pattern> definitions() {
    return Optional.empty();
  }

  @Override
  public Optional<Set<String>> functionsIn(Path source) {
    try {
      String text = new String(Files.readAllBytes(source), UTF_8);
      return definitions()
          .map(
              start ->
                  start
                      .matcher(text)
                      .results()
                      .map(each -> each.group(1))
                      .collect(Collectors.toSet()));
    } catch (IOException unreadable) {
      return Optional.empty();
    }
  }

  @Override
  public final View view(Execution execution) {
    return new HelperView(execution, InProcessHelper::new);
  }

  @Override
  public final void close() {}
}
