package org.urdb.personalities.gdb.binary;

import com.github.icedland.iced.x86.FlowControl;
import com.github.icedland.iced.x86.Instruction;
import com.github.icedland.iced.x86.Mnemonic;
import com.github.icedland.iced.x86.RflagsBits;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Chooses where a function counts ticks. A tick replaces a window of whole instructions with a
 * jump. A loop in which no window fits goes without: it is then slow to search, but no less exact.
 */
final class TickPlanner {
  static final int JUMP_SIZE = 5;

  private static final int STATUS_FLAGS =
      RflagsBits.OF | RflagsBits.SF | RflagsBits.ZF | RflagsBits.AF | RflagsBits.CF | RflagsBits.PF;
  private static final int LOOK_AHEAD = 40;

  private final Routine routine;
  private final Set<Long> branchTargets;
  private final Map<Long, Site> sites;
  private final boolean hasJumpTable;
  private final Set<Long> taken = new HashSet<>();
  private final List<List<Instruction>> windows = new ArrayList<>();

  private TickPlanner(Routine routine, Set<Long> branchTargets, List<Site> sites) {
    this.routine = routine;
    this.branchTargets = branchTargets;
    this.sites = sites.stream().collect(Collectors.toMap(Site::address, site -> site));
    hasJumpTable = routine.hasJumpTable();
  }

  static FunctionPlan plan(
      Routine routine, List<Site> sites, Set<Long> branchTargets, boolean atEntry) {
    TickPlanner planner = new TickPlanner(routine, branchTargets, sites);
    if (!sites.isEmpty()) {
      planner.chooseWindows(atEntry && !Functions.isFragment(routine.symbol));
    }
    return new FunctionPlan(routine, sites, planner.windows);
  }

  private void chooseWindows(boolean atEntry) {
    if (atEntry) {
      tickIn(blockFrom(routine.at(routine.symbol.start())));
    }
    routine.branches().stream()
        .filter(this::closesLoop)
        .forEach(
            branch -> {
              List<Instruction> everyTime = new ArrayList<>(blockBackFrom(branch));
              everyTime.addAll(blockFrom(routine.at(branch.getNearBranchTarget())));
              tickIn(everyTime);
            });
  }

  private boolean closesLoop(Instruction branch) {
    return branch.getNearBranchTarget() <= branch.getIP()
        && routine.at(branch.getNearBranchTarget()) != null;
  }

  private List<Instruction> blockFrom(Instruction first) {
    List<Instruction> block = new ArrayList<>(List.of(first));
    for (Instruction each = first;
        fallsThrough(each) && routine.after(each) != null;
        block.add(each)) {
      each = routine.after(each);
    }
    return block;
  }

  private List<Instruction> blockBackFrom(Instruction last) {
    List<Instruction> block = new ArrayList<>(List.of(last));
    for (Instruction each = last;
        !isEntered(each) && routine.before(each) != null && fallsThrough(routine.before(each));
        block.add(each)) {
      each = routine.before(each);
    }
    return block;
  }

  private void tickIn(List<Instruction> starts) {
    if (starts.stream().anyMatch(start -> taken.contains(start.getIP()))) {
      return;
    }
    starts.stream()
        .flatMap(start -> windowAt(start).stream())
        .findFirst()
        .ifPresent(
            window -> {
              windows.add(window);
              window.forEach(each -> taken.add(each.getIP()));
            });
  }

  private Optional<List<Instruction>> windowAt(Instruction start) {
    // A call's first stop is recognised by coming in the same tick as its opener.
    Site site = sites.get(start.getIP());
    if (start.getMnemonic() == Mnemonic.ENDBR64
        || (site != null && site.roles().contains(Site.Role.OPENER))
        || needsFlags(start)) {
      return Optional.empty();
    }
    List<Instruction> window = new ArrayList<>();
    for (Instruction each = start; each != null; each = routine.after(each)) {
      if (taken.contains(each.getIP())
          || Routine.isCall(each)
          || !Routine.isMovable(each)
          || (!window.isEmpty() && isEntered(each))) {
        break;
      }
      window.add(each);
      if (each.getNextIP() - start.getIP() >= JUMP_SIZE) {
        return Optional.of(window);
      }
      if (!fallsThrough(each)) {
        break;
      }
    }
    return Optional.empty();
  }

  /** A jump table's targets are unknown, but each starts a statement. */
  private boolean isEntered(Instruction instruction) {
    return branchTargets.contains(instruction.getIP())
        || (hasJumpTable && routine.statements.containsKey(instruction.getIP()));
  }

  /** Counting overwrites the flags, so nothing from here on may read them before setting them. */
  private boolean needsFlags(Instruction start) {
    int unset = STATUS_FLAGS;
    Instruction each = start;
    for (int i = 0; i < LOOK_AHEAD && each != null && (each.getRflagsRead() & unset) == 0; i++) {
      unset &= ~each.getRflagsModified();
      if (unset == 0 || Routine.isCall(each) || each.getFlowControl() == FlowControl.RETURN) {
        return false;
      }
      if (each.isJmpShortOrNear()) {
        // A loop that comes back without touching the flags does not read them either.
        if (each.getNearBranchTarget() <= start.getIP() && i > LOOK_AHEAD / 2) {
          return false;
        }
        each = routine.at(each.getNearBranchTarget());
      } else {
        each = fallsThrough(each) ? routine.after(each) : null;
      }
    }
    return true;
  }

  private static boolean fallsThrough(Instruction instruction) {
    return instruction.getFlowControl() == FlowControl.NEXT || Routine.isCall(instruction);
  }
}
