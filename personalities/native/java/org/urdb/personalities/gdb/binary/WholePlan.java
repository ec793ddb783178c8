package org.urdb.personalities.gdb.binary;

import com.github.icedland.iced.x86.Instruction;
import com.github.icedland.iced.x86.OpKind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Plans all of a module as saved format 1 has it. The numbers of its sites depend on where it
 * counts its ticks, so these rules must never change.
 */
public final class WholePlan {
  /** A function counts a tick on entry if one call could otherwise pass more sites than this. */
  private static final int SITES_PER_TICK = 64;

  private final Map<Routine, List<Site>> routines = new LinkedHashMap<>();
  private final Set<Long> called = new HashSet<>();
  private final Set<Long> mentioned = new HashSet<>();

  private WholePlan() {}

  /** Of the functions that make stops. */
  public static List<FunctionPlan> of(Plan plan) {
    WholePlan whole = new WholePlan();
    for (int i = 0; i < plan.functionCount(); i++) {
      Routine routine = plan.decode(i);
      List<Site> sites = plan.sitesIn(routine);
      if (!sites.isEmpty()) {
        whole.routines.put(routine, sites);
        routine.instructions().forEach(whole::noteUses);
      }
    }
    return whole.planTicks();
  }

  private void noteUses(Instruction instruction) {
    if (instruction.isCallNear()) {
      called.add(instruction.getNearBranchTarget());
    } else if (instruction.isIPRelativeMemoryOperand()) {
      mentioned.add(instruction.ipRelativeMemoryAddress());
    } else if (instruction.getOpCount() == 2
        && (instruction.getOp1Kind() == OpKind.IMMEDIATE32
            || instruction.getOp1Kind() == OpKind.IMMEDIATE32TO64)) {
      mentioned.add(instruction.getImmediate(1));
    }
  }

  private List<FunctionPlan> planTicks() {
    Set<Long> branchTargets = Routine.branchTargets(routines.keySet());
    List<FunctionPlan> plans = new ArrayList<>();
    // A callee that is not weighed yet may close a cycle of calls, and so counts as heavy.
    Map<Long, Long> weights = new HashMap<>();
    routines.keySet().forEach(routine -> weights.put(routine.symbol.start(), SITES_PER_TICK + 1L));
    routines.forEach(
        (routine, sites) -> {
          long start = routine.symbol.start();
          long weight =
              sites.size()
                  + routine.instructions().stream()
                      .mapToLong(each -> weights.getOrDefault(each.getNearBranchTarget(), 0L))
                      .sum();
          boolean ticks =
              weight > SITES_PER_TICK || mentioned.contains(start) || !called.contains(start);
          weights.put(start, ticks ? 0 : weight);
          plans.add(TickPlanner.plan(routine, sites, branchTargets, ticks));
        });
    return plans;
  }
}
