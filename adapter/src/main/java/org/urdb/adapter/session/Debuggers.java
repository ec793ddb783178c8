package org.urdb.adapter.session;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.urdb.agent.FileVersion;
import org.urdb.agent.Launch;
import org.urdb.agent.Personality;
import org.urdb.agent.RealPaths;
import org.urdb.agent.SessionFolder;
import org.urdb.agent.TracingDebugger;
import org.urdb.agent.following.Invocation;
import org.urdb.core.DebugException;

/** The debugger for each executable that a run's processes start. Any thread may use this. */
final class Debuggers implements AutoCloseable {
  private final Launch launch;
  private final List<Personality> personalities;
  private final SessionFolder folder;
  private final boolean isRecording;
  private final Map<FileVersion, Optional<TracingDebugger>> known = new LinkedHashMap<>();
  private final List<TracingDebugger> toClose = new CopyOnWriteArrayList<>();
  private volatile boolean closed;
  private int parts;

  Debuggers(Settings settings, SessionFolder folder) {
    launch = settings.launch().withProgram(Optional.empty());
    personalities =
        Stream.concat(settings.preferred().stream(), Settings.personalities().stream()).toList();
    this.folder = folder;
    isRecording = settings.isRecording();
  }

  /** That of the launched program serves later starts of its executable too. */
  synchronized void add(TracingDebugger launched) {
    toClose.add(launched);
    known.put(
        FileVersion.of(RealPaths.of(Path.of(launched.command().get(0)))), Optional.of(launched));
  }

  /** Tells {@code refusals}, once, why an executable cannot be debugged, if the user would ask. */
  synchronized Optional<TracingDebugger> of(Invocation invocation, Consumer<String> refusals) {
    return known.computeIfAbsent(
        FileVersion.of(invocation.executable()),
        any -> {
          try {
            return prepare(invocation);
          } catch (DebugException refused) {
            refusals.accept(
                invocation.executable().getFileName()
                    + " runs undebugged. "
                    + refused.getMessage());
            return Optional.empty();
          }
        });
  }

  private Optional<TracingDebugger> prepare(Invocation invocation) {
    SessionFolder part = folder.part(Integer.toString(++parts));
    Optional<TracingDebugger> debugger =
        personalities.stream()
            .map(
                each ->
                    isRecording
                        ? each.followToRecord(invocation, launch, part)
                        : each.follow(invocation, launch, part))
            .flatMap(Optional::stream)
            .findFirst();
    debugger.ifPresent(toClose::add);
    if (closed) {
      close();
    }
    return debugger;
  }

  /** The names of the executables, in the order in which they first ran. */
  synchronized List<String> names() {
    return known.keySet().stream()
        .map(each -> each.path().getFileName().toString())
        .distinct()
        .toList();
  }

  @Override
  public void close() {
    closed = true;
    toClose.forEach(TracingDebugger::close);
  }
}
