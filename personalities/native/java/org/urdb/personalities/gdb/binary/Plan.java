package org.urdb.personalities.gdb.binary;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.urdb.core.DebugException;

/**
 * Where one executable or library makes its stops and counts its ticks. A function, which is known
 * by its index, is planned only when it is first entered or asked about.
 */
public final class Plan {
  private final ElfFile elf;
  private final StopRules rules;
  private final Statements statements;
  private final Set<Path> stoppingFiles = new HashSet<>();
  private final Functions symbols;
  private final List<ElfFile.Symbol> functions;
  private final long[] starts;

  private final Map<Integer, FunctionPlan> planned = new HashMap<>();
  private BitSet entryTicks;

  /** {@code makesStops} says which source files do. */
  public Plan(ElfFile elf, SourceFinder sources, Predicate<Path> makesStops, StopRules rules) {
    this.elf = elf;
    this.rules = rules;
    statements = unlessDamaged(() -> LineTable.read(elf, sources));
    BitSet stopping = new BitSet();
    for (Path file : statements.files()) {
      if (makesStops.test(file)) {
        stoppingFiles.add(file);
        stopping.set(statements.numberOf(file));
      }
    }
    symbols = new Functions(unlessDamaged(elf::functionSymbols));
    functions =
        symbols.all().stream()
            .filter(each -> !isGenerated(each.name()))
            .filter(
                each ->
                    symbols.partsOf(each).stream().anyMatch(part -> hasStatementIn(stopping, part)))
            .toList();
    starts = functions.stream().mapToLong(ElfFile.Symbol::start).toArray();
  }

  private static <T> T unlessDamaged(Supplier<T> reading) {
    try {
      return reading.get();
    } catch (IndexOutOfBoundsException | ArithmeticException | IllegalArgumentException damaged) {
      throw new DebugException(
          "The debug information is damaged. Build the program again.", damaged);
    }
  }

  /** These run the constructors of globals, on lines that are no statements. */
  private static boolean isGenerated(String name) {
    return name.startsWith("_GLOBAL__sub_I_")
        || name.startsWith("_GLOBAL__sub_D_")
        || name.startsWith("__cxx_global_")
        || name.contains("__static_initialization_and_destruction");
  }

  private boolean hasStatementIn(BitSet files, ElfFile.Symbol function) {
    int end = statements.indexFrom(function.end());
    for (int i = statements.indexFrom(function.start()); i < end; i++) {
      if (files.get(statements.fileAt(i))) {
        return true;
      }
    }
    return false;
  }

  public ElfFile elf() {
    return elf;
  }

  /** All that the debug information names. */
  public List<Path> sources() {
    return statements.files();
  }

  public Set<Path> stoppingSources() {
    return stoppingFiles;
  }

  /** Those that may make stops, in the order of their addresses. */
  public List<ElfFile.Range> functions() {
    return functions.stream().map(each -> new ElfFile.Range(each.start(), each.end())).toList();
  }

  public int functionCount() {
    return functions.size();
  }

  public boolean makesStops() {
    return IntStream.range(0, functions.size()).anyMatch(each -> !of(each).sites().isEmpty());
  }

  /** The function and its other parts. They jump into each other, so they are planted together. */
  public List<Integer> partsOf(int function) {
    return symbols.partsOf(functions.get(function)).stream()
        .map(part -> Arrays.binarySearch(starts, part.start()))
        .filter(index -> index >= 0)
        .toList();
  }

  public synchronized FunctionPlan of(int function) {
    if (!planned.containsKey(function)) {
      planned.putAll(unlessDamaged(() -> planTogether(partsOf(function))));
    }
    return planned.get(function);
  }

  private Map<Integer, FunctionPlan> planTogether(List<Integer> parts) {
    if (entryTicks == null) {
      entryTicks = EntryTicks.choose(elf, functions, this::statementCount);
    }
    Map<Integer, Routine> routines = new HashMap<>();
    parts.forEach(part -> routines.put(part, decode(part)));
    Set<Long> branchTargets = Routine.branchTargets(routines.values());
    Map<Integer, FunctionPlan> plans = new HashMap<>();
    routines.forEach(
        (part, routine) ->
            plans.put(
                part,
                TickPlanner.plan(routine, sitesIn(routine), branchTargets, entryTicks.get(part))));
    return plans;
  }

  private int statementCount(int function) {
    ElfFile.Symbol symbol = functions.get(function);
    return statements.indexFrom(symbol.end()) - statements.indexFrom(symbol.start());
  }

  Routine decode(int function) {
    ElfFile.Symbol symbol = functions.get(function);
    return new Routine(elf, symbol, statements.within(symbol));
  }

  List<Site> sitesIn(Routine routine) {
    return SiteFinder.find(routine, stoppingFiles::contains, rules);
  }

  /** The functions that have code from this line. */
  public List<Integer> functionsAt(SourceLine line) {
    return statements.addressesOf(line).stream()
        .flatMap(address -> functionAt(address).stream())
        .distinct()
        .toList();
  }

  private Optional<Integer> functionAt(long address) {
    int found = Arrays.binarySearch(starts, address);
    return Optional.of(found < 0 ? -found - 2 : found)
        .filter(index -> index >= 0 && address < functions.get(index).end());
  }

  /** The first line from this one on that makes a stop. */
  public Optional<Integer> stoppingLineFrom(SourceLine wanted) {
    Path file = wanted.file();
    for (int line = stoppingFiles.contains(file) ? statements.lineFrom(wanted) : 0;
        line > 0;
        line = statements.lineFrom(new SourceLine(file, line + 1))) {
      SourceLine here = new SourceLine(file, line);
      if (functionsAt(here).stream().anyMatch(each -> !of(each).stopsAt(here).isEmpty())) {
        return Optional.of(line);
      }
    }
    return Optional.empty();
  }
}
