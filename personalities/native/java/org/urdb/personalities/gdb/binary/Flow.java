package org.urdb.personalities.gdb.binary;

import com.github.icedland.iced.x86.FlowControl;
import com.github.icedland.iced.x86.Instruction;
import com.github.icedland.iced.x86.Mnemonic;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * A compiler may spread one line over several places in a function. This finds, by the jumps
 * between them, at which of those gdb would stop.
 */
final class Flow {
  /** In instructions. It keeps planning quick in a huge function. */
  private static final int FURTHEST_SEARCH = 2000;

  private final Routine routine;
  private final Set<Long> stops;
  private final Predicate<Path> makesStops;
  private final Map<Long, List<Instruction>> jumpsTo;
  private final boolean hasJumpTable;

  Flow(Routine routine, Set<Long> stops, Predicate<Path> makesStops) {
    this.routine = routine;
    this.stops = stops;
    this.makesStops = makesStops;
    jumpsTo =
        routine.branches().stream()
            .collect(Collectors.groupingBy(Instruction::getNearBranchTarget));
    hasJumpTable = routine.hasJumpTable();
  }

  /**
   * Statements in the middle of a line's code that other lines jump to, such as clang's test in "}
   * else if". The line's own code may lead there too, but only if it does nothing on the way.
   */
  List<Long> entriesFromOtherLines() {
    return jumpsTo.keySet().stream()
        .filter(
            target ->
                !stops.contains(target)
                    && routine.statements.containsKey(target)
                    && routine.at(target) != null
                    && isEnteredFromOtherLines(target))
        .toList();
  }

  private boolean isEnteredFromOtherLines(long target) {
    Map<Boolean, List<Long>> bySameLine =
        predecessorsOf(routine.at(target)).stream()
            .map(Instruction::getIP)
            .collect(
                Collectors.partitioningBy(
                    from -> routine.lineAt(target).equals(routine.lineAt(from))));
    return !bySameLine.get(false).isEmpty()
        && bySameLine.get(true).stream()
            .allMatch(
                from ->
                    stops.contains(from) && destinationIfIdle(from).equals(Optional.of(target)));
  }

  /** Stops that would make a step stop on the line that it has just left, or will come to next. */
  Set<Long> repeatsForSteps(long first) {
    Set<Long> repeats =
        stops.stream()
            .filter(stop -> stop != first && isReachedOnlyFromItsLine(stop))
            .collect(Collectors.toSet());
    List<Long> detours =
        stops.stream()
            .filter(
                stop ->
                    destinationIfIdle(stop)
                        .filter(next -> next != (long) stop && stops.contains(next))
                        .filter(
                            next ->
                                !repeats.contains(next)
                                    && routine.lineAt(next).equals(routine.lineAt(stop)))
                        .filter(next -> destinationIfIdle(next).isEmpty())
                        .isPresent())
            .toList();
    repeats.addAll(detours);
    return repeats;
  }

  /** It may be reached through inlined code that makes no stops, such as an allocator's. */
  private boolean isReachedOnlyFromItsLine(long stop) {
    Set<Long> passed = new HashSet<>();
    Deque<Instruction> left = new ArrayDeque<>(List.of(routine.at(stop)));
    while (!left.isEmpty()) {
      List<Instruction> before = predecessorsOf(left.pop());
      if (before.isEmpty() || passed.size() > FURTHEST_SEARCH) {
        return false;
      }
      for (Instruction each : before) {
        SourceLine line = routine.lineAt(each.getIP());
        if (routine.lineAt(stop).equals(line)) {
          continue;
        }
        if (line == null || makesStops.test(line.file())) {
          return false;
        }
        if (passed.add(each.getIP())) {
          left.push(each);
        }
      }
    }
    // A jump table is not made to lead to mere padding, or to the middle of a statement.
    return !hasJumpTable || !passed.isEmpty() || destinationIfIdle(stop).isPresent();
  }

  /** Where the line's code from here on leads, if it is nothing but nops and a jump. */
  private Optional<Long> destinationIfIdle(long stop) {
    for (Instruction each = routine.at(stop); each != null; each = routine.after(each)) {
      if (!routine.lineAt(stop).equals(routine.lineAt(each.getIP()))) {
        return Optional.of(each.getIP());
      }
      if (each.isJmpShortOrNear()) {
        return Optional.of(each.getNearBranchTarget());
      }
      if (each.getMnemonic() != Mnemonic.NOP) {
        break;
      }
    }
    return Optional.empty();
  }

  /**
   * Stops that only go on with a statement, as after a call on its next line: each time, an earlier
   * stop of the same line has come first. A breakpoint is hit at that one alone.
   */
  Set<Long> repeatsForBreakpoints() {
    Map<SourceLine, List<Long>> byLine = new HashMap<>();
    stops.forEach(
        stop -> byLine.computeIfAbsent(routine.lineAt(stop), any -> new ArrayList<>()).add(stop));
    return byLine.values().stream()
        .filter(sameLine -> sameLine.size() > 1)
        .flatMap(sameLine -> sameLine.stream().filter(stop -> alwaysFollowsAnother(stop, sameLine)))
        .collect(Collectors.toSet());
  }

  /** Searches backwards for a way here from the entry, or round a loop, that passes no other. */
  private boolean alwaysFollowsAnother(long stop, List<Long> sameLine) {
    Set<Long> seen = new HashSet<>();
    Deque<Instruction> left = new ArrayDeque<>(List.of(routine.at(stop)));
    while (!left.isEmpty()) {
      Instruction next = left.pop();
      List<Instruction> before = predecessorsOf(next);
      if (before.isEmpty()) {
        return false;
      }
      for (Instruction each : before) {
        if (each.getIP() == stop || seen.size() > FURTHEST_SEARCH) {
          return false;
        }
        boolean isEarlierStop = each.getIP() < stop && sameLine.contains(each.getIP());
        if (!isEarlierStop && seen.add(each.getIP())) {
          left.push(each);
        }
      }
    }
    return true;
  }

  private List<Instruction> predecessorsOf(Instruction instruction) {
    List<Instruction> found = new ArrayList<>(jumpsTo.getOrDefault(instruction.getIP(), List.of()));
    Instruction above = routine.before(instruction);
    if (above != null
        && above.getFlowControl() != FlowControl.UNCONDITIONAL_BRANCH
        && above.getFlowControl() != FlowControl.INDIRECT_BRANCH
        && above.getFlowControl() != FlowControl.RETURN) {
      found.add(above);
    }
    return found;
  }
}
