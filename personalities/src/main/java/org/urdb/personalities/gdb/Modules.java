package org.urdb.personalities.gdb;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.urdb.agent.AgentProcess;
import org.urdb.agent.Command;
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

/**
 * The executable and libraries of one process, and the sites in those that have debug information.
 */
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

  /** The sites of one module, numbered up to {@code siteEnd}. Its maps are never changed. */
  private record Numbering(
      Installed module,
      Map<SourceLine, List<NumberedSite>> stops,
      Map<Integer, NumberedSite> firstStops,
      int siteEnd,
      int functionEnd) {
    Numbering unloaded() {
      Installed gone =
          new Installed(
              module.name(), module.file(), module.base(), module.area(), true, module.rules());
      return new Numbering(gone, stops, firstStops, siteEnd, functionEnd);
    }
  }

  private static final int CHUNK_BYTES = 4 << 20;
  private static final int CHUNK_ENTRIES = 100_000;

  private final Map<Integer, Optional<SourceLine>> linesOfSites = new ConcurrentHashMap<>();
  private final Planner planner;

  /** What the process has had, by the version that plan.c counts. A fork has one of these. */
  private final List<List<Numbering>> versions;

  Modules(Planner planner) {
    this(planner, List.of(List.of()));
  }

  private Modules(Planner planner, List<List<Numbering>> versions) {
    this.planner = planner;
    this.versions = new CopyOnWriteArrayList<>(versions);
  }

  /** For a fork of this process, or a new start of the same executable. */
  Modules inheritedBy(AgentProcess process) {
    long version = process.ask(new Command("plan-version")).number();
    return new Modules(planner, versions.stream().limit(version + 1).toList());
  }

  boolean callsPtrace() {
    return planner.executable(Planner.RULES).elf().callsPtrace();
  }

  int version() {
    return versions.size() - 1;
  }

  private List<Numbering> numberings() {
    return versions.get(version());
  }

  /** Empty once any code that makes stops has been loaded. */
  Optional<String> whyNoStops() {
    return numberings().isEmpty()
        ? Optional.of(
            "No code with symbols and source has run, in the program or in a library. "
                + planner.whyNoStops())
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
    return planner.linesWithStops(source);
  }

  Set<Path> sources() {
    return planner.sourcesWithStops();
  }

  /** The stops of the first line from this one on that has any. */
  List<NumberedSite> stopsFrom(SourceLine wanted) {
    Integer line = linesWithStops(wanted.file()).ceiling(wanted.line());
    return line == null
        ? List.of()
        : numberings().stream()
            .map(each -> each.stops().getOrDefault(new SourceLine(wanted.file(), line), List.of()))
            .flatMap(List::stream)
            .toList();
  }

  Optional<SourceLine> lineOf(int site) {
    return linesOfSites.computeIfAbsent(
        site,
        any ->
            numberings().stream()
                .flatMap(each -> each.stops().values().stream())
                .flatMap(List::stream)
                .filter(each -> each.number() == site)
                .findFirst()
                .flatMap(each -> each.site().line()));
  }

  Optional<NumberedSite> firstStopOf(int function) {
    return numberings().stream()
        .map(each -> each.firstStops().get(function))
        .filter(Objects::nonNull)
        .findFirst();
  }

  /** Brings the real process's plans up to date with what it has loaded. */
  void update(AgentProcess real) {
    List<Loaded> loaded = loadedIn(real, Filter.ANY_THREAD);
    if (version() == 0) {
      loaded.stream()
          .filter(GoogleTest::mayBeIn)
          .forEach(
              each ->
                  GoogleTest.watch(
                      each.name().isEmpty()
                          ? planner.executable(Planner.RULES).elf()
                          : ElfFile.open(fileOf(each, real)),
                      each.base(),
                      real));
    }
    for (Numbering gone : numberings()) {
      if (!gone.module().unloaded() && loaded.stream().noneMatch(each -> isOf(gone, each))) {
        real.ask(new Command("unload").add(gone.module().area()));
        versions.add(
            numberings().stream()
                .map(each -> each.module().equals(gone.module()) ? each.unloaded() : each)
                .toList());
      }
    }
    for (Loaded module : loaded) {
      if (numberings().stream().noneMatch(each -> isOf(each, module))) {
        planOf(module.name(), fileOf(module, real), Planner.RULES)
            .ifPresent(plan -> install(plan, module, real));
      }
    }
  }

  private static boolean isOf(Numbering numbering, Loaded loaded) {
    Installed module = numbering.module();
    return !module.unloaded()
        && module.name().equals(loaded.name())
        && module.base() == loaded.base();
  }

  /** In the order in which their sites were numbered. */
  List<Installed> installed() {
    return numberings().stream().map(Numbering::module).toList();
  }

  /** Numbers a module's sites as a restored process has them. */
  void recall(Installed module) {
    Plan plan =
        planOf(module.name(), Path.of(module.file()), module.rules())
            .orElseThrow(
                () -> new DebugException("resume: the sources of " + module.file() + " are gone."));
    numberAll(plan, new Instrumenter(plan, module.base(), module.area(), 0), module);
  }

  private Path fileOf(Loaded module, AgentProcess real) {
    return RealPaths.of(
        module.name().isEmpty()
            ? planner.program()
            : Path.of("/proc/" + real.pid() + "/cwd").resolve(module.name()));
  }

  private Optional<Plan> planOf(String name, Path file, StopRules rules) {
    return name.isEmpty()
        ? Optional.of(planner.executable(rules)).filter(plan -> !plan.sites().isEmpty())
        : planner.library(file, rules);
  }

  private int siteCount() {
    return numberings().stream().mapToInt(Numbering::siteEnd).max().orElse(0);
  }

  private int functionCount() {
    return numberings().stream().mapToInt(Numbering::functionEnd).max().orElse(0);
  }

  private void install(Plan plan, Loaded module, AgentProcess real) {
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
    long firstFunction = functionCount();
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
                .add(firstFunction + each.site().function())
                .add(each.roles()),
        real);
    numberAll(
        plan,
        instrumenter,
        new Installed(
            module.name(), fileOf(module, real).toString(), base, area, false, Planner.RULES));
  }

  private void numberAll(Plan plan, Instrumenter instrumenter, Installed module) {
    Map<SourceLine, List<NumberedSite>> stops = new HashMap<>();
    Map<Integer, NumberedSite> firstStops = new HashMap<>();
    int number = siteCount();
    int firstFunction = functionCount();
    for (var each : instrumenter.sites()) {
      Site site = each.site();
      NumberedSite numbered =
          new NumberedSite(
              number++, firstFunction + site.function(), module.base() + site.address(), site);
      site.line()
          .ifPresent(line -> stops.computeIfAbsent(line, any -> new ArrayList<>()).add(numbered));
      if (site.mayOpenCall()) {
        firstStops.put(numbered.function(), numbered);
      }
    }
    Numbering added =
        new Numbering(module, stops, firstStops, number, firstFunction + plan.functions().size());
    versions.add(Stream.concat(numberings().stream(), Stream.of(added)).toList());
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
