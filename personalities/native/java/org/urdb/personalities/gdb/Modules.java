package org.urdb.personalities.gdb;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.urdb.agent.AgentProcess;
import org.urdb.agent.Command;
import org.urdb.agent.RealPaths;
import org.urdb.agent.Reply;
import org.urdb.agent.recording.Keepsakes;
import org.urdb.core.DebugException;
import org.urdb.core.Filter;
import org.urdb.personalities.gdb.Numbering.NumberedSite;
import org.urdb.personalities.gdb.binary.ElfFile;
import org.urdb.personalities.gdb.binary.Plan;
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

  /**
   * A module that has been given a plan, whose patches are in {@code area}. It is not {@code
   * byFunction} in a process of saved format 1.
   */
  record Installed(
      String name,
      String file,
      long base,
      long area,
      boolean unloaded,
      StopRules rules,
      boolean byFunction) {
    Installed {
      rules = Objects.requireNonNullElse(rules, StopRules.BY_LINES);
    }
  }

  private record Entry(Installed module, Numbering numbering) {
    Entry unloaded() {
      Installed gone =
          new Installed(
              module.name(),
              module.file(),
              module.base(),
              module.area(),
              true,
              module.rules(),
              module.byFunction());
      return new Entry(gone, numbering);
    }
  }

  private final Map<Long, Optional<SourceLine>> linesOfSites = new ConcurrentHashMap<>();
  private final Set<Loaded> kept = new HashSet<>();
  private final Planner planner;

  /** What the process has had, by the version that plan.c counts. A fork has one of these. */
  private final List<List<Entry>> versions;

  Modules(Planner planner) {
    this(planner, List.of(List.of()));
  }

  private Modules(Planner planner, List<List<Entry>> versions) {
    this.planner = planner;
    this.versions = new CopyOnWriteArrayList<>(versions);
  }

  /** For a fork of this process, or a new start of the same executable. */
  Modules inheritedBy(AgentProcess process) {
    long version = process.ask(new Command("plan-version")).number();
    return new Modules(planner, versions.stream().limit(version + 1).toList());
  }

  /** For a recorded process, whose modules are still to be recalled. */
  Modules withNone() {
    return new Modules(planner);
  }

  Keepsakes keepsakes() {
    return planner.keepsakes;
  }

  boolean callsPtrace() {
    return planner.executable(Planner.RULES).elf().callsPtrace();
  }

  int version() {
    return versions.size() - 1;
  }

  private List<Entry> entries() {
    return versions.get(version());
  }

  private Stream<Numbering> numberings() {
    return entries().stream().map(Entry::numbering);
  }

  private <T extends Numbering> Stream<T> numberings(Class<T> kind) {
    return numberings().filter(kind::isInstance).map(kind::cast);
  }

  /** Empty once any code that makes stops has been loaded. */
  Optional<String> whyNoStops() {
    return entries().isEmpty()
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

  Optional<Integer> stoppingLineFrom(SourceLine wanted) {
    return planner.stoppingLineFrom(wanted);
  }

  Optional<Integer> firstStoppingLine(Path source) {
    return stoppingLineFrom(new SourceLine(source, 1));
  }

  Set<Path> sources() {
    return planner.sourcesWithStops();
  }

  /** The stops of the first line from this one on that has any. */
  List<NumberedSite> stopsFrom(SourceLine wanted) {
    return stoppingLineFrom(wanted).stream()
        .map(line -> new SourceLine(wanted.file(), line))
        .flatMap(line -> numberings().flatMap(each -> each.stopsAt(line).stream()))
        .toList();
  }

  Optional<SourceLine> lineOf(long site) {
    return linesOfSites.computeIfAbsent(
        site, any -> numberings().flatMap(each -> each.lineOf(site).stream()).findFirst());
  }

  Optional<NumberedSite> firstStopOf(int function) {
    return numberings().flatMap(each -> each.firstStopOf(function).stream()).findFirst();
  }

  /** Answers a process that has entered a function for the first time. See planting.c. */
  Command patchesFor(Reply question) {
    int function = (int) question.number();
    long free = question.number();
    int countdown = (int) question.number();
    Entry owner =
        entries().stream()
            .filter(each -> each.numbering() instanceof PlantedModule all && all.has(function))
            .findFirst()
            .orElseThrow();
    String key =
        "%x %x %x %x %s"
            .formatted(function, free, countdown, owner.module().base(), owner.module().file());
    return planner.keepsakes.patchesFor(
        key, () -> ((PlantedModule) owner.numbering()).patchesOf(function, free, countdown));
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
    kept.retainAll(loaded);
    loaded.stream()
        .filter(kept::add)
        .forEach(each -> planner.keepsakes.files.keepCode(spellingOf(each, real)));
    for (Entry gone : entries()) {
      if (!gone.module().unloaded() && loaded.stream().noneMatch(each -> isOf(gone, each))) {
        real.ask(new Command("unload").add(gone.module().area()));
        versions.add(
            entries().stream()
                .map(each -> each.module().equals(gone.module()) ? each.unloaded() : each)
                .toList());
      }
    }
    for (Loaded module : loaded) {
      if (entries().stream().noneMatch(each -> isOf(each, module))) {
        planOf(module.name(), fileOf(module, real), Planner.RULES)
            .ifPresent(plan -> install(plan, module, real));
      }
    }
  }

  private static boolean isOf(Entry entry, Loaded loaded) {
    Installed module = entry.module();
    return !module.unloaded()
        && module.name().equals(loaded.name())
        && module.base() == loaded.base();
  }

  /** In the order in which their sites were numbered. */
  List<Installed> installed() {
    return entries().stream().map(Entry::module).toList();
  }

  /** Numbers a module's sites as a restored process has them. */
  void recall(Installed module) {
    Plan plan =
        planOf(module.name(), planner.mirror.here(Path.of(module.file())), module.rules())
            .orElseThrow(
                () -> new DebugException("resume: the sources of " + module.file() + " are gone."));
    if (module.byFunction()) {
      add(module, new PlantedModule(plan, module.base(), functionCount()));
    } else {
      WholeModule whole = wholeModule(plan, module.base());
      whole.recall(module.area());
      add(module, whole);
    }
  }

  private Path fileOf(Loaded module, AgentProcess real) {
    return RealPaths.of(spellingOf(module, real));
  }

  private Path spellingOf(Loaded module, AgentProcess real) {
    return module.name().isEmpty()
        ? planner.program()
        : RealPaths.of(Path.of("/proc/" + real.pid() + "/cwd")).resolve(module.name());
  }

  private Optional<Plan> planOf(String name, Path file, StopRules rules) {
    return name.isEmpty()
        ? Optional.of(planner.executable(rules)).filter(Plan::makesStops)
        : planner.library(file, rules);
  }

  private int functionCount() {
    return numberings().mapToInt(Numbering::functionEnd).max().orElse(0);
  }

  private WholeModule wholeModule(Plan plan, long base) {
    int siteCount = numberings(WholeModule.class).mapToInt(WholeModule::siteEnd).max().orElse(0);
    return new WholeModule(plan, base, functionCount(), siteCount);
  }

  private void install(Plan plan, Loaded module, AgentProcess real) {
    boolean byFunction = installed().stream().allMatch(Installed::byFunction);
    Numbering numbering =
        byFunction
            ? new PlantedModule(plan, module.base(), functionCount())
            : wholeModule(plan, module.base());
    String file = fileOf(module, real).toString();
    long area = numbering.install(real);
    planner.keepSourcesOf(plan);
    add(
        new Installed(module.name(), file, module.base(), area, false, Planner.RULES, byFunction),
        numbering);
  }

  private void add(Installed module, Numbering numbering) {
    versions.add(
        Stream.concat(entries().stream(), Stream.of(new Entry(module, numbering))).toList());
  }
}
