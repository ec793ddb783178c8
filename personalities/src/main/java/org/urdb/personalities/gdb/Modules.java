package org.urdb.personalities.gdb;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import org.urdb.agent.AgentProcess;
import org.urdb.agent.Command;
import org.urdb.agent.Launch;
import org.urdb.agent.RealPaths;
import org.urdb.agent.Reply;
import org.urdb.core.DebugException;
import org.urdb.core.Filter;
import org.urdb.personalities.gdb.binary.ElfFile;
import org.urdb.personalities.gdb.binary.Instrumenter;
import org.urdb.personalities.gdb.binary.Plan;
import org.urdb.personalities.gdb.binary.Site;
import org.urdb.personalities.gdb.binary.SourceLine;
import org.urdb.personalities.gdb.binary.StopRules;

/** The executable and its libraries, and the sites in those that have debug information. */
final class Modules {
  /**
   * A module in the process. Its thread-local variables start {@code localsBelow} the thread
   * pointer.
   */
  record Loaded(String name, long base, long localsBelow) {}

  /** A site, by its number in the tracer. */
  record NumberedSite(int number, int function, long address, Site site) {}

  /** A module that has been given a plan, whose patches are in {@code area}. */
  record Installed(
      String name, String file, long base, long area, boolean unloaded, StopRules rules) {
    Installed {
      rules = Objects.requireNonNullElse(rules, StopRules.BY_LINES);
    }
  }

  private static final StopRules RULES = StopRules.BY_JUMPS;

  private static final int CHUNK_BYTES = 4 << 20;
  private static final int CHUNK_ENTRIES = 100_000;

  private final Launch launch;
  private final Planner planner;
  private final Plan executable;
  private final Map<Path, NavigableSet<Integer>> lines = new HashMap<>();
  private final Map<SourceLine, List<NumberedSite>> stops = new HashMap<>();
  private final Map<Integer, NumberedSite> firstStops = new HashMap<>();

  /** Each loaded module's area, or zero if it has no plan. */
  private final Map<List<Object>, Long> areas = new HashMap<>();

  private final List<Installed> installed = new ArrayList<>();
  private int siteCount;
  private int functionCount;

  Modules(Launch launch, Planner planner) {
    this.launch = launch;
    this.planner = planner;
    executable = noteLines(planner.executable(RULES));
  }

  /** Empty once any code that makes stops has been loaded. */
  Optional<String> whyNoStops() {
    return installed.isEmpty()
        ? Optional.of(
            "No code with symbols and source has run, in the program or in a library. "
                + planner.whyNoStops(executable))
        : Optional.empty();
  }

  static List<Loaded> loadedIn(AgentProcess process, long thread) {
    List<Loaded> loaded = new ArrayList<>();
    for (Reply reply = process.ask(new Command("loaded").add(thread)); reply.hasMore(); ) {
      loaded.add(new Loaded(reply.text(), reply.number(), reply.number()));
    }
    return loaded;
  }

  NavigableSet<Integer> linesWithStops(Path source) {
    return lines.getOrDefault(source, new TreeSet<>());
  }

  /** The stops of the first line from this one on that has any. */
  List<NumberedSite> stopsFrom(SourceLine wanted) {
    Integer line = linesWithStops(wanted.file()).ceiling(wanted.line());
    return line == null
        ? List.of()
        : stops.getOrDefault(new SourceLine(wanted.file(), line), List.of());
  }

  Optional<NumberedSite> firstStopOf(int function) {
    return Optional.ofNullable(firstStops.get(function));
  }

  /** Brings the real process's plans up to date with what it has loaded. */
  void update(AgentProcess real) {
    Map<List<Object>, Loaded> now = new LinkedHashMap<>();
    loadedIn(real, Filter.ANY_THREAD)
        .forEach(module -> now.put(List.of(module.name(), module.base()), module));
    areas.forEach(
        (key, area) -> {
          if (!now.containsKey(key) && area != 0) {
            real.ask(new Command("unload").add(area));
            installed.replaceAll(
                each ->
                    each.area() == area
                        ? new Installed(
                            each.name(), each.file(), each.base(), area, true, each.rules())
                        : each);
          }
        });
    areas.keySet().retainAll(now.keySet());
    now.forEach(
        (key, module) ->
            areas.computeIfAbsent(
                key,
                any ->
                    planOf(module.name(), fileOf(module, real), RULES)
                        .map(plan -> install(plan, module, real))
                        .orElse(0L)));
  }

  /** In the order in which their sites were numbered. */
  List<Installed> installed() {
    return List.copyOf(installed);
  }

  /** Numbers a module's sites as a restored process has them. */
  void recall(Installed module) {
    Plan plan =
        planOf(module.name(), Path.of(module.file()), module.rules())
            .orElseThrow(
                () -> new DebugException("resume: the sources of " + module.file() + " are gone."));
    numberAll(plan, new Instrumenter(plan, module.base(), module.area(), 0), module);
    if (!module.unloaded()) {
      areas.put(List.of(module.name(), module.base()), module.area());
    }
  }

  private Path fileOf(Loaded module, AgentProcess real) {
    return RealPaths.of(
        module.name().isEmpty()
            ? launch.program().orElseThrow()
            : Path.of("/proc/" + real.pid() + "/cwd").resolve(module.name()));
  }

  private Optional<Plan> planOf(String name, Path file, StopRules rules) {
    if (!name.isEmpty()) {
      return planner.library(file, rules).map(this::noteLines);
    }
    return Optional.of(rules == RULES ? executable : noteLines(planner.executable(rules)))
        .filter(plan -> !plan.sites().isEmpty());
  }

  private Plan noteLines(Plan plan) {
    plan.sites()
        .forEach(
            site ->
                site.line()
                    .ifPresent(
                        line ->
                            lines
                                .computeIfAbsent(line.file(), any -> new TreeSet<>())
                                .add(line.line())));
    return plan;
  }

  private long install(Plan plan, Loaded module, AgentProcess real) {
    long base = module.base();
    ElfFile.Range code = plan.elf().code();
    ElfFile.Range data = plan.elf().data();
    Reply room =
        real.ask(
            new Command("module")
                .add(base + code.start())
                .add(base + code.end())
                .add(base + data.start())
                .add(base + data.end())
                .add(Instrumenter.areaSize(plan))
                .add(plan.sites().size())
                .add(plan.functions().size())
                .add(Instrumenter.mostMoved(plan)));
    long area = room.number();
    if (area == 0) {
      throw new DebugException(
          "The program's code cannot be patched: it is too large, or the system forbids that.");
    }
    Instrumenter instrumenter = new Instrumenter(plan, base, area, (int) room.number());
    write(instrumenter.patches(), real);
    send(
        "functions",
        plan.functions(),
        (command, each) -> command.add(base + each.start()).add(base + each.end()),
        real);
    send(
        "moved",
        instrumenter.moved(),
        (command, each) -> command.add(each.address()).add(each.original()).add(each.ticked()),
        real);
    send(
        "sites",
        instrumenter.sites(),
        (command, each) ->
            command
                .add(each.address())
                .add(each.detour())
                .add((long) functionCount + each.site().function())
                .add(each.roles()),
        real);
    numberAll(
        plan,
        instrumenter,
        new Installed(module.name(), fileOf(module, real).toString(), base, area, false, RULES));
    return area;
  }

  private void numberAll(Plan plan, Instrumenter instrumenter, Installed module) {
    instrumenter.sites().forEach(each -> number(each.site(), module.base()));
    functionCount += plan.functions().size();
    installed.add(module);
  }

  private void number(Site site, long base) {
    NumberedSite numbered =
        new NumberedSite(siteCount++, functionCount + site.function(), base + site.address(), site);
    site.line()
        .ifPresent(line -> stops.computeIfAbsent(line, any -> new ArrayList<>()).add(numbered));
    if (site.mayOpenCall()) {
      firstStops.put(numbered.function(), numbered);
    }
  }

  private static void write(List<Instrumenter.Patch> patches, AgentProcess real) {
    BiConsumer<Command, Instrumenter.Patch> adder =
        (command, patch) -> {
          byte[] bytes = new byte[Math.min(CHUNK_BYTES, patch.bytes().remaining())];
          command.add(patch.address() + patch.bytes().position()).add(bytes.length);
          patch.bytes().get(bytes);
          command.add(bytes);
        };
    for (List<Instrumenter.Patch> left = patches;
        !left.isEmpty();
        left = left.stream().filter(patch -> patch.bytes().hasRemaining()).toList()) {
      send("write", left, adder, real);
    }
  }

  private static <T> void send(
      String verb, List<T> entries, BiConsumer<Command, T> adder, AgentProcess real) {
    for (int start = 0; start < entries.size(); start += CHUNK_ENTRIES) {
      Command command = new Command(verb);
      entries
          .subList(start, Math.min(entries.size(), start + CHUNK_ENTRIES))
          .forEach(entry -> adder.accept(command, entry));
      real.ask(command);
    }
  }
}
