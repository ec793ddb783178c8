package org.urdb.personalities.gdb.binary;

import com.github.icedland.iced.x86.Instruction;
import com.github.icedland.iced.x86.OpKind;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.urdb.core.DebugException;

/** Where one executable or library makes its stops and counts its ticks. */
public final class Plan {
  /** A function counts a tick on entry if one call could otherwise pass more sites than this. */
  private static final int SITES_PER_TICK = 64;

  /** These run the constructors of globals, on lines that are no statements. */
  private static final Pattern GENERATED =
      Pattern.compile(
          "_GLOBAL__sub_[ID]_.*|.*__static_initialization_and_destruction.*|__cxx_global_.*");

  final List<Routine> routines = new ArrayList<>();
  final List<List<Instruction>> windows = new ArrayList<>();
  private final List<Site> sites = new ArrayList<>();
  private final Map<Path, Boolean> verdicts = new LinkedHashMap<>();
  private final ElfFile elf;

  /** {@code makesStops} says which source files do. */
  public Plan(ElfFile elf, SourceFinder sources, Predicate<Path> makesStops, StopRules rules) {
    this.elf = elf;
    try {
      planTicks(findSites(LineTable.read(elf, sources), makesStops, rules));
    } catch (IndexOutOfBoundsException | ArithmeticException | IllegalArgumentException damaged) {
      throw new DebugException(
          "The debug information is damaged. Build the program again.", damaged);
    }
  }

  /** Returns those of each routine. */
  private List<List<Site>> findSites(
      NavigableMap<Long, SourceLine> statements, Predicate<Path> makesStops, StopRules rules) {
    Predicate<Path> stopping = file -> verdicts.computeIfAbsent(file, makesStops::test);
    List<List<Site>> sitesByRoutine = new ArrayList<>();
    for (ElfFile.Symbol symbol : elf.functions()) {
      if (GENERATED.matcher(symbol.name()).matches()
          || statements.subMap(symbol.start(), symbol.end()).values().stream()
              .noneMatch(line -> stopping.test(line.file()))) {
        continue;
      }
      Routine routine = new Routine(elf, symbol, statements);
      List<Site> found = SiteFinder.find(routine, routines.size(), stopping, rules);
      if (!found.isEmpty()) {
        routines.add(routine);
        sitesByRoutine.add(found);
        sites.addAll(found);
      }
    }
    return sitesByRoutine;
  }

  private void planTicks(List<List<Site>> sitesByRoutine) {
    Set<Long> branchTargets = new HashSet<>();
    Set<Long> called = new HashSet<>();
    Set<Long> mentioned = new HashSet<>();
    for (Routine routine : routines) {
      routine.branches().forEach(branch -> branchTargets.add(branch.getNearBranchTarget()));
      for (Instruction each : routine.instructions.values()) {
        if (each.isCallNear()) {
          called.add(each.getNearBranchTarget());
        } else if (each.isIPRelativeMemoryOperand()) {
          mentioned.add(each.ipRelativeMemoryAddress());
        } else if (each.getOpCount() == 2
            && (each.getOp1Kind() == OpKind.IMMEDIATE32
                || each.getOp1Kind() == OpKind.IMMEDIATE32TO64)) {
          mentioned.add(each.getImmediate(1));
        }
      }
    }
    // A callee that is not weighed yet may close a cycle of calls, and so counts as heavy.
    Map<Long, Long> weights = new HashMap<>();
    routines.forEach(routine -> weights.put(routine.symbol.start(), SITES_PER_TICK + 1L));
    for (int i = 0; i < routines.size(); i++) {
      Routine routine = routines.get(i);
      long start = routine.symbol.start();
      long weight =
          sitesByRoutine.get(i).size()
              + routine.instructions.values().stream()
                  .mapToLong(each -> weights.getOrDefault(each.getNearBranchTarget(), 0L))
                  .sum();
      boolean ticks =
          weight > SITES_PER_TICK || mentioned.contains(start) || !called.contains(start);
      weights.put(start, ticks ? 0 : weight);
      windows.addAll(
          new TickPlanner(routine, branchTargets, sitesByRoutine.get(i))
              .plan(ticks && !routine.isFragment()));
    }
  }

  public ElfFile elf() {
    return elf;
  }

  /** The source files that were asked about. */
  public Set<Path> sources() {
    return verdicts.keySet();
  }

  public List<Site> sites() {
    return sites;
  }

  public List<ElfFile.Range> functions() {
    return routines.stream()
        .map(routine -> new ElfFile.Range(routine.symbol.start(), routine.symbol.end()))
        .toList();
  }
}
