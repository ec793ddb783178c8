package org.urdb.personalities.gdb;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.urdb.agent.AgentProcess;
import org.urdb.agent.Command;
import org.urdb.personalities.gdb.binary.ElfFile;
import org.urdb.personalities.gdb.binary.FunctionPlan;
import org.urdb.personalities.gdb.binary.Instrumenter;
import org.urdb.personalities.gdb.binary.Plan;
import org.urdb.personalities.gdb.binary.Site;
import org.urdb.personalities.gdb.binary.SourceLine;

/**
 * A module whose functions get their patches one by one, as the process first enters each and asks
 * for them. So a site's number is made of its function's and its offset there, as in plan.c.
 */
final class PlantedModule implements Numbering {
  /** The patches of all functions take about twice the room of their code, and at worst this. */
  private static final int ROOM_PER_BYTE = 20;

  /** The patches must be within reach of a jump. */
  private static final long MOST_ROOM = 512 << 20;

  /** A command is cut about here, well within what the agent can read. */
  private static final int LONGEST_COMMAND = 4 << 20;

  private final Plan plan;
  private final long base;
  private final int firstFunction;

  /** Each replay asks again what the real process has asked. */
  private final Map<List<Long>, Command> answers = new ConcurrentHashMap<>();

  PlantedModule(Plan plan, long base, int firstFunction) {
    this.plan = plan;
    this.base = base;
    this.firstFunction = firstFunction;
  }

  @Override
  public long install(AgentProcess real) {
    ElfFile.Range code = plan.elf().code();
    long size = Math.min(MOST_ROOM, ROOM_PER_BYTE * (code.end() - code.start()));
    PatchArea room =
        PatchArea.reserve(plan.elf(), base, List.of(size, (long) plan.functionCount()), real);
    room.sendFunctions(plan.functions());
    if (room.wantsAllAtOnce()) {
      plantAll(room, real);
    }
    return room.area();
  }

  private void plantAll(PatchArea room, AgentProcess real) {
    long free = room.area();
    for (int next = 0; next < plan.functionCount(); ) {
      Command command = new Command("plant");
      while (next < plan.functionCount() && command.length() < LONGEST_COMMAND) {
        free = addPatches(command, next++, free, room.countdown());
      }
      real.ask(command);
    }
  }

  boolean has(int function) {
    return function >= firstFunction && function < functionEnd();
  }

  /** {@code free} is where the room that is left starts. */
  Command patchesOf(int function, long free, int countdown) {
    return answers.computeIfAbsent(
        List.of((long) function, free),
        any -> {
          Command command = new Command("plant");
          long next = free;
          for (int part : plan.partsOf(function - firstFunction)) {
            next = addPatches(command, part, next, countdown);
          }
          return command;
        });
  }

  /** As planting.c reads them. Returns where they end. */
  private long addPatches(Command command, int index, long free, int countdown) {
    Instrumenter code = new Instrumenter(List.of(plan.of(index)), base, free, countdown);
    command.add(firstFunction + index).add(code.end()).add(code.patches().size());
    for (Instrumenter.Patch patch : code.patches()) {
      command.add(patch.address()).add(patch.bytes().length).add(patch.bytes());
    }
    command.add(code.moved().size());
    for (Instrumenter.Moved moved : code.moved()) {
      command.add(moved.address()).add(moved.original()).add(moved.ticked());
    }
    command.add(code.sites().size());
    for (Instrumenter.PlacedSite site : code.sites()) {
      command.add(site.address()).add(site.detour()).add(site.roles());
    }
    return code.end();
  }

  @Override
  public int functionEnd() {
    return firstFunction + plan.functionCount();
  }

  @Override
  public List<NumberedSite> stopsAt(SourceLine line) {
    return plan.functionsAt(line).stream()
        .flatMap(index -> plan.of(index).stopsAt(line).stream().map(site -> numbered(index, site)))
        .toList();
  }

  @Override
  public Optional<SourceLine> lineOf(long number) {
    return sitesOf((int) (number >> 32) - 1)
        .filter(each -> each.number() == number)
        .findFirst()
        .flatMap(each -> each.site().line());
  }

  @Override
  public Optional<NumberedSite> firstStopOf(int function) {
    return sitesOf(function).filter(each -> each.site().mayOpenCall()).findFirst();
  }

  private Stream<NumberedSite> sitesOf(int function) {
    int index = function - firstFunction;
    return has(function)
        ? plan.of(index).sites().stream().map(site -> numbered(index, site))
        : Stream.empty();
  }

  private NumberedSite numbered(int index, Site site) {
    FunctionPlan function = plan.of(index);
    long number = (firstFunction + index + 1L) << 32 | (site.address() - function.code().start());
    return new NumberedSite(number, firstFunction + index, base + site.address(), site);
  }
}
