package org.urdb.personalities.gdb;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import org.urdb.agent.AgentProcess;
import org.urdb.agent.Command;
import org.urdb.agent.RealPaths;
import org.urdb.agent.Reply;
import org.urdb.agent.Tracer;
import org.urdb.core.Breakpoint;
import org.urdb.core.DebugException;
import org.urdb.core.Filter;
import org.urdb.core.Halt;
import org.urdb.core.Position;
import org.urdb.core.Probes;
import org.urdb.core.Sampler;
import org.urdb.personalities.Json;
import org.urdb.personalities.gdb.binary.SourceLine;

/** Writes the filter that filter.c reads, with breakpoints turned into sites. */
final class NativeTracer implements Tracer {
  /** As in filter.c. */
  private static final int MOST_WATCHES = 64;

  private static final int MOST_SITES = 65536;
  private static final long ANY_THROW = 0xffff_ffffL;
  private static final long END_OF_CALL = ANY_THROW - 1;
  private static final long SAMPLED = 1;

  private final Modules modules;
  private final Gdb gdb;
  private final Conditions conditions;
  private final Map<String, List<SourceLine>> functions = new ConcurrentHashMap<>();

  private final boolean showsAtOnce;
  private boolean isUnseen;

  /** Unless it {@code showsAtOnce}, gdb is spared the process until a breakpoint needs that. */
  NativeTracer(Modules modules, Gdb gdb, boolean showsAtOnce) {
    this.showsAtOnce = showsAtOnce;
    isUnseen = !showsAtOnce;
    this.modules = modules;
    this.gdb = gdb;
    conditions = new Conditions(gdb);
  }

  @Override
  public synchronized Command encode(Filter filter, AgentProcess halted) {
    if (isUnseen
        && filter.breakpoints().stream()
            .anyMatch(each -> !each.function().isEmpty() || each.isConditional())) {
      showToGdb(halted);
    }
    return encode(filter);
  }

  @Override
  public synchronized Command encode(Filter filter) {
    Command command =
        new Command("filter")
            .add(filter.everyStop())
            .add(filter.returnOf())
            .add(filter.openingOf())
            .addAll(new TreeSet<>(filter.calls()));
    List<Breakpoint> watches =
        filter.breakpoints().stream()
            .filter(each -> each.path().isEmpty() && each.function().isEmpty())
            .toList();
    if (watches.size() > MOST_WATCHES) {
      throw new DebugException("There can be " + MOST_WATCHES + " data breakpoints. Remove some.");
    }
    command.add(watches.size());
    watches.forEach(watch -> addWatch(command, watch));
    if (filter.raised()) {
      command.add(0).add(ANY_THROW).add(false).addAll(List.of());
    }
    new TreeSet<>(filter.ends())
        .forEach(call -> command.add(call).add(END_OF_CALL).add(false).addAll(List.of()));
    int siteCount = 0;
    for (Breakpoint breakpoint : filter.breakpoints()) {
      for (Numbering.NumberedSite site : sitesOf(breakpoint)) {
        if (++siteCount > MOST_SITES) {
          throw new DebugException(
              "The breakpoints are at over " + MOST_SITES + " places in the code. Remove some.");
        }
        command
            .add(breakpoint.id())
            .add(site.number())
            .add(!breakpoint.function().isEmpty())
            .addAll(conditions.compile(breakpoint.condition(), site));
      }
    }
    return command;
  }

  /**
   * A watch on fixed memory has those bytes as its digest, and the tracer can compare them itself.
   */
  private static void addWatch(Command command, Breakpoint watch) {
    if (watch.condition().equals(Sampler.DIFFERS)) {
      command.add(watch.id()).add(SAMPLED).add(0).add("");
      return;
    }
    JsonNode change = Json.parse(watch.condition().substring(1));
    long address = change.path(0).path("address").asLong();
    byte[] bytes = HexFormat.of().parseHex(address == 0 ? "" : change.path(1).asText());
    command.add(watch.id()).add(address).add(bytes.length).add(bytes);
  }

  private List<Numbering.NumberedSite> sitesOf(Breakpoint breakpoint) {
    if (!breakpoint.path().isEmpty()) {
      return modules.stopsFrom(new SourceLine(Path.of(breakpoint.path()), breakpoint.line()));
    }
    return breakpoint.function().isEmpty()
        ? List.of()
        : linesOfFunction(breakpoint.function()).stream()
            .flatMap(line -> modules.stopsFrom(line).stream())
            .flatMap(stop -> modules.firstStopOf(stop.function()).stream())
            .distinct()
            .toList();
  }

  /** Where the body of each function with this name begins. */
  List<SourceLine> linesOfFunction(String name) {
    return functions.computeIfAbsent(
        name,
        any -> {
          List<SourceLine> lines = new ArrayList<>();
          gdb.ask(Json.request("function").put("name", name))
              .path("result")
              .forEach(
                  each ->
                      lines.add(
                          new SourceLine(
                              RealPaths.of(Path.of(each.get("path").asText())),
                              each.get("line").asInt())));
          return lines;
        });
  }

  @Override
  public Optional<Command> encodeConditions(List<Breakpoint> breakpoints) {
    return Optional.empty();
  }

  @Override
  public boolean canScout() {
    return false;
  }

  @Override
  public boolean hasProbes() {
    return true;
  }

  @Override
  public Optional<Probes.LastStop> lastStop(Position at, long thread, Reply place) {
    return modules
        .lineOf(place.number())
        .map(line -> new Probes.LastStop(at, thread, line.file().toString(), line.line()));
  }

  @Override
  public void meetNewCode(AgentProcess real) {
    modules.update(real);
    isUnseen = true;
    if (showsAtOnce) {
      showToGdb(real);
    }
  }

  @Override
  public Command answer(Reply question) {
    return modules.patchesFor(question);
  }

  @Override
  public long codeVersion() {
    return modules.version();
  }

  /** gdb knows of libraries and addresses only from a process that it has seen. */
  private void showToGdb(AgentProcess halted) {
    isUnseen = false;
    functions.clear();
    try (Target target = new Target(halted, Halt.MAIN_THREAD, false)) {
      gdb.ask(Json.request("frames").put("thread", Halt.MAIN_THREAD), target);
    }
  }
}
