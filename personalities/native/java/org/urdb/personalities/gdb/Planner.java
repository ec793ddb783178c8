package org.urdb.personalities.gdb;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.urdb.agent.FileVersion;
import org.urdb.agent.Launch;
import org.urdb.agent.SessionFolder;
import org.urdb.agent.recording.Mirror;
import org.urdb.core.DebugException;
import org.urdb.personalities.Installed;
import org.urdb.personalities.gdb.binary.DebugFiles;
import org.urdb.personalities.gdb.binary.ElfFile;
import org.urdb.personalities.gdb.binary.Plan;
import org.urdb.personalities.gdb.binary.SourceFinder;
import org.urdb.personalities.gdb.binary.SourceLine;
import org.urdb.personalities.gdb.binary.StopRules;

/** Makes the plans of an executable and its libraries, once for all processes that run it. */
final class Planner {
  static final StopRules RULES = StopRules.BY_JUMPS;

  final NativeKeepsakes keepsakes;
  final Mirror mirror;
  private final Launch launch;
  private final Predicate<Path> atHand;
  private final Set<Plan> plansInUse = ConcurrentHashMap.newKeySet();
  private final DebugFiles debugFiles;
  private final SourceFinder sources;
  private final Map<StopRules, Plan> executables = new EnumMap<>(StopRules.class);
  private final Map<List<Object>, Optional<Plan>> libraries = new HashMap<>();
  private final List<Plan> plans = new CopyOnWriteArrayList<>();

  Planner(Launch launch, SessionFolder folder) {
    this(launch, folder, Mirror.NONE, Files::isRegularFile);
  }

  /** For a recording, where the sources that are {@code atHand} are those that made stops. */
  Planner(Launch launch, SessionFolder folder, Mirror mirror, Predicate<Path> atHand) {
    this.launch = launch;
    this.mirror = mirror;
    this.atHand = atHand;
    keepsakes = new NativeKeepsakes(launch);
    debugFiles =
        new DebugFiles(
            launch.debugFileDirectory(),
            folder.path().resolve(Gdb.DEBUG_FILES),
            mirror,
            keepsakes.files);
    sources = new SourceFinder(launch.cwd(), launch.sourceFileMap());
  }

  Path program() {
    return launch.program().orElseThrow();
  }

  SourceFinder sources() {
    return sources;
  }

  ElfFile open(Path file) {
    return debugFiles.open(file);
  }

  /** Throws a {@link DebugException} unless the executable makes stops, or its libraries may. */
  void requireStops() {
    Plan plan = executable(RULES);
    if (!plan.makesStops() && !plan.elf().mayLoadOtherCode()) {
      throw new DebugException(whyNoStops());
    }
  }

  /** Whether the executable makes stops, or a library that this process has loaded with it. */
  boolean findsStopsIn(long pid) {
    boolean isSystems = launch.justMyCode() && Installed.bySystem(program());
    if (!isSystems && executable(RULES).makesStops()) {
      return true;
    }
    try (Stream<String> mappings = Files.lines(Path.of("/proc/" + pid + "/maps"), UTF_8)) {
      return mappings
          .filter(line -> line.contains(" r-xp ") && line.contains("/"))
          .map(line -> Path.of(line.substring(line.indexOf('/'))))
          .filter(file -> !file.equals(program()) && !isSkipped(file))
          .anyMatch(file -> library(file, RULES).isPresent());
    } catch (IOException | UncheckedIOException unreadable) {
      return false;
    }
  }

  /** It makes no stops if it only hosts the user's libraries. */
  synchronized Plan executable(StopRules rules) {
    return executables.computeIfAbsent(
        rules,
        any -> {
          ElfFile elf = open(program());
          if (!elf.isDynamicallyLinked()) {
            throw new DebugException(
                program() + " is statically linked, or is not a program. Link it without -static.");
          }
          return planOf(elf, rules);
        });
  }

  String whyNoStops() {
    Plan executable = executable(RULES);
    if (!executable.elf().hasLineTable()) {
      return program()
          + " has no debug symbols. Build it with -g and do not strip it, or name their folder in"
          + " debugFileDirectory.";
    }
    return "None of the source files of %s was found%s. Say where they are in sourceFileMap."
        .formatted(
            program(),
            executable.sources().stream().findFirst().map(file -> ", such as " + file).orElse(""));
  }

  /** Nothing if it makes no stops. */
  synchronized Optional<Plan> library(Path file, StopRules rules) {
    try {
      return libraries.computeIfAbsent(
          List.of(FileVersion.of(file), rules),
          any ->
              Optional.of(isSkipped(file) ? ElfFile.open(file) : open(file))
                  .filter(ElfFile::hasLineTable)
                  .map(elf -> planOf(elf, rules))
                  .filter(Plan::makesStops));
    } catch (DebugException unreadable) {
      // Like the vDSO, it is then code without source.
      return Optional.empty();
    }
  }

  /** The first line from this one on that makes a stop, in any module that has been planned. */
  Optional<Integer> stoppingLineFrom(SourceLine wanted) {
    return plans.stream()
        .flatMap(plan -> plan.stoppingLineFrom(wanted).stream())
        .min(Integer::compare);
  }

  Set<Path> sourcesWithStops() {
    return plans.stream()
        .flatMap(plan -> plan.stoppingSources().stream())
        .collect(Collectors.toSet());
  }

  /** A process has begun to use this plan. */
  void keepSourcesOf(Plan plan) {
    if (plansInUse.add(plan)) {
      sources.spellingsOf(plan.stoppingSources()).forEach(keepsakes.files::keepSource);
    }
  }

  private Plan planOf(ElfFile elf, StopRules rules) {
    Plan plan = new Plan(elf, sources, source -> makesStops(source, rules), rules);
    plans.add(plan);
    return plan;
  }

  /** As {@code is_own} in gdb_frames.py. */
  private boolean makesStops(Path source, StopRules rules) {
    boolean isRunners =
        launch.justMyCode() && rules != StopRules.BY_LINES && GoogleTest.hasSource(source);
    return atHand.test(source) && !isSkipped(source) && !isRunners;
  }

  private boolean isSkipped(Path file) {
    return launch.justMyCode() && file.toString().matches("(?s)/usr/(local/)?(include|lib)/.*");
  }
}
