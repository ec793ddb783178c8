package org.urdb.personalities.gdb.binary;

import com.github.icedland.iced.x86.Instruction;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Where one function makes its stops, and the windows of instructions that its ticks replace. */
public final class FunctionPlan {
  final Routine routine;
  final List<List<Instruction>> windows;
  private final List<Site> sites;
  private Map<Optional<SourceLine>, List<Site>> byLine;

  FunctionPlan(Routine routine, List<Site> sites, List<List<Instruction>> windows) {
    this.routine = routine;
    this.sites = sites;
    this.windows = windows;
  }

  public ElfFile.Range code() {
    return new ElfFile.Range(routine.symbol.start(), routine.symbol.end());
  }

  /** None if it turns out to make no stops. */
  public List<Site> sites() {
    return sites;
  }

  /** Where a breakpoint on that line is hit. */
  public synchronized List<Site> stopsAt(SourceLine line) {
    if (byLine == null) {
      byLine = sites.stream().collect(Collectors.groupingBy(Site::line));
    }
    return byLine.getOrDefault(Optional.of(line), List.of());
  }
}
