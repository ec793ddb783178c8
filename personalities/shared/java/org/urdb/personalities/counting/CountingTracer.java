package org.urdb.personalities.counting;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.urdb.agent.AgentProcess;
import org.urdb.agent.Command;
import org.urdb.agent.Reply;
import org.urdb.agent.Tracer;
import org.urdb.agent.recording.KeptFiles;
import org.urdb.agent.recording.Mirror;
import org.urdb.core.Breakpoint;
import org.urdb.core.DebugException;
import org.urdb.core.Filter;
import org.urdb.core.Position;
import org.urdb.core.Probes;

/** Writes the commands that counting/filter.c reads. */
final class CountingTracer implements Tracer {
  /** As in filter.c. It is checked here, since the tracer could only end the program. */
  private static final int MOST_LINES = 4096;

  private static final int TEXT_SPACE = 1 << 20;

  private final Function<Breakpoint, Set<Integer>> linesOf;

  private final KeptFiles kept;
  private final Mirror mirror;

  /** A tracer that was built with release 003c6c2 dies of the commands that were added since. */
  private final boolean knowsLaterCommands;

  CountingTracer(
      Function<Breakpoint, Set<Integer>> linesOf,
      KeptFiles kept,
      Mirror mirror,
      boolean knowsLaterCommands) {
    this.knowsLaterCommands = knowsLaterCommands;
    this.kept = kept;
    this.mirror = mirror;
    this.linesOf = linesOf;
  }

  @Override
  public Command encode(Filter filter) {
    Command command =
        new Command("filter")
            .add(filter.everyStop())
            .add(filter.raised())
            .add(filter.returnOf())
            .add(filter.openingOf())
            .addAll(new TreeSet<>(filter.calls()));
    return withBreakpoints(command, filter.breakpoints()).addAll(new TreeSet<>(filter.ends()));
  }

  @Override
  public Optional<Command> encodeConditions(List<Breakpoint> breakpoints) {
    // Their ids are left out, so that setting the same conditions again changes nothing.
    return Optional.of(
        withBreakpoints(
            new Command("standing"),
            breakpoints.stream()
                .map(
                    each ->
                        new Breakpoint(
                            0,
                            each.path(),
                            each.line(),
                            each.function(),
                            each.condition(),
                            Optional.empty(),
                            ""))
                .toList()));
  }

  private Command withBreakpoints(Command command, List<Breakpoint> breakpoints) {
    int lines = breakpoints.stream().mapToInt(each -> linesOf.apply(each).size()).sum();
    if (lines > MOST_LINES) {
      throw new DebugException(
          "The breakpoints cover %d lines, and %d is the most. Remove some."
              .formatted(lines, MOST_LINES));
    }
    if (breakpoints.stream().mapToLong(this::textSpaceOf).sum() >= TEXT_SPACE) {
      throw new DebugException("The breakpoints' conditions are over 1 MB long. Shorten them.");
    }
    command.add(lines);
    for (Breakpoint each : breakpoints) {
      for (int line : linesOf.apply(each)) {
        command
            .add(each.id())
            .add(mirror.recorded(Path.of(each.path())).toString())
            .add(line)
            .add(each.function())
            .add(each.condition());
      }
    }
    return command;
  }

  private long textSpaceOf(Breakpoint breakpoint) {
    String texts = breakpoint.function() + "\0" + breakpoint.condition() + "\0";
    return (long) texts.getBytes(UTF_8).length * linesOf.apply(breakpoint).size();
  }

  @Override
  public boolean canScout() {
    return true;
  }

  @Override
  public boolean countsPasses() {
    return knowsLaterCommands;
  }

  @Override
  public boolean hasProbes() {
    return knowsLaterCommands;
  }

  @Override
  public Optional<Probes.LastStop> lastStop(Position at, long thread, Reply place) {
    String path = mirror.here(Path.of(place.text())).toString();
    return Optional.of(new Probes.LastStop(at, thread, path, (int) place.number()));
  }

  /** Keeps the new source files for a recording. The tracer itself needs nothing. */
  @Override
  public void meetNewCode(AgentProcess real) {
    for (Reply paths = real.ask(new Command("new-sources")); paths.hasMore(); ) {
      kept.keepSource(Path.of(paths.text()));
    }
  }
}
