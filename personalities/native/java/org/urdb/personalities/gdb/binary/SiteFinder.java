package org.urdb.personalities.gdb.binary;

import com.github.icedland.iced.x86.Instruction;
import com.github.icedland.iced.x86.Register;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Decides where a function makes its stops: at the first statement of each run on one line. */
final class SiteFinder {
  /** Constructors and destructors that instrumentation adds, on lines that are no statements. */
  private static final Pattern SANITIZERS_OWN =
      Pattern.compile("_sub_[ID]_\\d+_\\d+|[a-z]+san\\.module_[cd]tor");

  private final Routine routine;
  private final Predicate<Path> makesStops;
  private final Map<Long, Set<Site.Role>> roles = new TreeMap<>();

  private SiteFinder(Routine routine, Predicate<Path> makesStops) {
    this.routine = routine;
    this.makesStops = makesStops;
  }

  static List<Site> find(Routine routine, Predicate<Path> makesStops, StopRules rules) {
    SiteFinder finder = new SiteFinder(routine, makesStops);
    finder.findStops();
    if (rules == StopRules.BY_JUMPS) {
      finder.followJumps();
    }
    if (!finder.roles.isEmpty()) {
      finder.markFirstStop();
      routine.calls().forEach(call -> finder.add(call.getNextIP(), Site.Role.RETURN));
    }
    Set<Long> repeats = finder.flow().repeatsForBreakpoints();
    return finder.roles.entrySet().stream()
        .map(
            site ->
                new Site(
                    site.getKey(),
                    site.getValue(),
                    Optional.ofNullable(routine.statements.get(site.getKey()))
                        .filter(any -> site.getValue().contains(Site.Role.STOP))
                        .filter(any -> !repeats.contains(site.getKey()))))
        .toList();
  }

  private Flow flow() {
    Set<Long> stops =
        roles.keySet().stream()
            .filter(address -> roles.get(address).contains(Site.Role.STOP))
            .collect(Collectors.toSet());
    return new Flow(routine, stops, makesStops);
  }

  private void followJumps() {
    if (SANITIZERS_OWN.matcher(routine.symbol.name()).matches()) {
      roles.clear();
      return;
    }
    long body = startOfBody();
    flow().entriesFromOtherLines().stream()
        .filter(entry -> entry > body && makesStops.test(routine.statements.get(entry).file()))
        .forEach(entry -> add(entry, Site.Role.STOP));
    List<Instruction> way = wayToFirstStop();
    long first = way.isEmpty() ? body : way.get(way.size() - 1).getIP();
    flow().repeatsForSteps(first).forEach(roles::remove);
  }

  private void findStops() {
    SourceLine previous = null;
    for (Map.Entry<Long, SourceLine> statement :
        routine.statements.tailMap(startOfBody()).entrySet()) {
      SourceLine line = statement.getValue();
      if (!line.equals(previous)
          && makesStops.test(line.file())
          && !jumpsToOwnTest(statement.getKey())) {
        add(statement.getKey(), Site.Role.STOP);
      }
      previous = line;
    }
  }

  /** The arguments cannot be read until the prologue has stored them, and set the stack guard. */
  private long startOfBody() {
    Long body = routine.hasPrologue() ? routine.statements.higherKey(routine.symbol.start()) : null;
    if (body == null) {
      return routine.symbol.start();
    }
    Instruction first = routine.at(body);
    boolean setsGuard =
        first.getSegmentPrefix() == Register.FS && first.getMemoryDisplacement64() == 0x28;
    return setsGuard ? Objects.requireNonNullElse(routine.statements.higherKey(body), body) : body;
  }

  /** A while loop begins with a jump to its test, and only the test should be a stop. */
  private boolean jumpsToOwnTest(long address) {
    Instruction instruction = routine.at(address);
    if (!instruction.isJmpShortOrNear() || instruction.getNearBranchTarget() <= address) {
      return false;
    }
    long test = instruction.getNearBranchTarget();
    SourceLine line = routine.statements.get(address);
    return line.equals(routine.statements.get(test))
        && !line.equals(routine.statements.lowerEntry(test).getValue());
  }

  /** The instructions from the entry to there, if no branch is taken. Empty if there is none. */
  private List<Instruction> wayToFirstStop() {
    List<Instruction> way = new ArrayList<>();
    Instruction next = routine.at(routine.symbol.start());
    while (next != null && way.size() <= routine.instructions().size()) {
      way.add(next);
      if (roles.containsKey(next.getIP())) {
        return way;
      }
      next = next.isJmpShortOrNear() ? routine.at(next.getNearBranchTarget()) : routine.after(next);
    }
    return List.of();
  }

  private void markFirstStop() {
    List<Instruction> way = wayToFirstStop();
    if (way.isEmpty() || Functions.isFragment(routine.symbol)) {
      return;
    }
    long first = way.get(way.size() - 1).getIP();
    boolean inLoop =
        routine.branches().stream()
            .anyMatch(
                branch ->
                    branch.getIP() >= first
                        && branch.getNearBranchTarget() <= first
                        && branch.getNearBranchTarget() > routine.symbol.start());
    if (inLoop && way.size() > 1) {
      add(way.get(way.size() - 2).getIP(), Site.Role.OPENER);
      add(first, Site.Role.LOOPED_FIRST);
    } else {
      add(first, Site.Role.FIRST);
    }
  }

  private void add(long address, Site.Role role) {
    Instruction instruction = routine.at(address);
    if (instruction != null && Routine.isMovable(instruction)) {
      roles.computeIfAbsent(address, any -> EnumSet.noneOf(Site.Role.class)).add(role);
    }
  }
}
