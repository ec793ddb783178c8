package org.urdb.personalities.counting;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.urdb.agent.Tracer;
import org.urdb.agent.TracingDebugger;
import org.urdb.agent.View;
import org.urdb.agent.recording.Keepsakes;
import org.urdb.agent.recording.KeptFiles;
import org.urdb.agent.recording.Mirror;
import org.urdb.core.Breakpoint;
import org.urdb.core.DebugException;
import org.urdb.core.Execution;
import org.urdb.personalities.Helper;
import org.urdb.personalities.HelperView;

/** An interpreter under a tracer that is built on shared/counting, with a helper inside it. */
public abstract class CountingDebugger implements TracingDebugger {
  private final Path library;
  private final Mirror mirror;
  private final KeptFiles kept = new KeptFiles();
  private final Optional<Keepsakes> keepsakes;

  /** For a personality that makes no recordings. */
  protected CountingDebugger(Path library) {
    this(library, Optional.empty(), Mirror.NONE);
  }

  /** The personality of that name reopens its recordings, with a {@link RecordedInterpreter}. */
  protected CountingDebugger(Path library, String personality) {
    this(library, Optional.of(personality), Mirror.NONE);
  }

  CountingDebugger(Path library, Optional<String> personality, Mirror mirror) {
    this.library = library;
    this.mirror = mirror;
    keepsakes = personality.map(Kept::new);
  }

  private final class Kept implements Keepsakes {
    private final String personality;
    private boolean hasHelpersFiles;

    Kept(String personality) {
      this.personality = personality;
    }

    @Override
    public String personality() {
      return personality;
    }

    @Override
    public synchronized KeptFiles files(Supplier<Execution> firstStop) {
      if (!hasHelpersFiles) {
        filesReadByHelper(firstStop).forEach(kept::keepData);
      }
      hasHelpersFiles = true;
      return kept;
    }
  }

  @Override
  public final Optional<Keepsakes> keepsakes() {
    return keepsakes;
  }

  /** The files that the helper may open as it answers, besides the program's sources. */
  protected List<Path> filesReadByHelper(Supplier<Execution> firstStop) {
    return List.of();
  }

  /** Puts a request that only one helper knows to a new copy, and returns its result. */
  public static JsonNode ask(Supplier<Execution> copies, ObjectNode request) {
    try (Execution copy = copies.get();
        Helper helper = new InProcessHelper(copy, Mirror.NONE)) {
      return HelperView.result(helper.ask(request, Helper.Effect.READS));
    }
  }

  @Override
  public final Path library() {
    return library;
  }

  @Override
  public final Tracer tracer() {
    return new CountingTracer(this::linesStoppedBy, kept, mirror, !isOfFirstRelease());
  }

  /** That release had no recordings, and its counting tracer did not export this function. */
  private boolean isOfFirstRelease() {
    try {
      return keepsakes.isEmpty()
          && mirror.equals(Mirror.NONE)
          && !Files.readString(library, ISO_8859_1).contains("urdb_tracer_start_afresh");
    } catch (IOException unreadable) {
      throw new DebugException("Cannot read the tracer " + library + ".", unreadable);
    }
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
    return new HelperView(execution, subject -> new InProcessHelper(subject, mirror));
  }

  @Override
  public final void close() {}
}
