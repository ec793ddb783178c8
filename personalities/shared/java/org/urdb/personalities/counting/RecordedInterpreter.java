package org.urdb.personalities.counting;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.urdb.agent.recording.Reopening;
import org.urdb.core.Breakpoint;
import org.urdb.core.DebugException;

/** The debugger for an interpreter's processes in a recording. Their helper is in their memory. */
public final class RecordedInterpreter extends CountingDebugger {
  /**
   * What is known of a language without its interpreter.
   *
   * @param definitions as {@link CountingDebugger#definitions}
   * @param checkFunction as {@link #checkFunction}
   */
  public record Language(
      Pattern definitions, Consumer<String> checkFunction, boolean stopsInAllThreads) {}

  private final Set<Path> sources;
  private final Language language;
  private final Function<Path, Spans> statements;
  private final Map<Path, Spans> spans = new ConcurrentHashMap<>();

  /** {@code statements} finds those of a source in the mirror. */
  public RecordedInterpreter(
      Reopening recorded, Language language, Function<Path, Spans> statements) {
    super(recorded.mirror().root(), Optional.empty(), recorded.mirror());
    sources = recorded.sources();
    this.language = language;
    this.statements = statements;
  }

  @Override
  public List<String> command() {
    throw new UnsupportedOperationException("a recorded program is not started again");
  }

  @Override
  public int placeBreakpoint(Path source, int line) {
    if (!sources.contains(source)) {
      throw new DebugException("No code from this file made stops in the recording.");
    }
    return spans.computeIfAbsent(source, statements).firstLineFrom(line);
  }

  @Override
  protected Set<Integer> linesStoppedBy(Breakpoint breakpoint) {
    return spans.getOrDefault(Path.of(breakpoint.path()), new Spans()).at(breakpoint.line());
  }

  @Override
  public Set<Path> knownSources() {
    return sources;
  }

  @Override
  protected Optional<Pattern> definitions() {
    return Optional.of(language.definitions());
  }

  @Override
  public void checkFunction(String name) {
    language.checkFunction().accept(name);
  }

  @Override
  public boolean stopsInAllThreads() {
    return language.stopsInAllThreads();
  }
}
