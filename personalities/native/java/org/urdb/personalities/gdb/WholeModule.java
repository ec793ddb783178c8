package org.urdb.personalities.gdb;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.urdb.agent.AgentProcess;
import org.urdb.personalities.gdb.binary.FunctionPlan;
import org.urdb.personalities.gdb.binary.Instrumenter;
import org.urdb.personalities.gdb.binary.Plan;
import org.urdb.personalities.gdb.binary.SourceLine;
import org.urdb.personalities.gdb.binary.WholePlan;

/** A module in a process of saved format 1, whose tracer numbers all sites in one row. */
final class WholeModule implements Numbering {
  /** The most bytes that are written at once. Short patches are sent together. */
  private static final int LONGEST_PATCH = 128;

  private final Plan plan;
  private final List<FunctionPlan> functions;
  private final long base;
  private final int firstFunction;
  private final int firstSite;
  private final List<NumberedSite> sites = new ArrayList<>();
  private Map<Optional<SourceLine>, List<NumberedSite>> byLine = Map.of();

  WholeModule(Plan plan, long base, int firstFunction, int firstSite) {
    this.plan = plan;
    this.base = base;
    this.firstFunction = firstFunction;
    this.firstSite = firstSite;
    functions = WholePlan.of(plan);
  }

  /** Numbers the sites as a process has them whose patches are in that area. */
  void recall(long area) {
    number(new Instrumenter(functions, base, area, 0));
  }

  /** For a library that the process loads once it has been resumed. */
  @Override
  public long install(AgentProcess real) {
    Instrumenter trial = new Instrumenter(functions, base, base, 0);
    List<Long> sizes =
        List.of(
            trial.end() - base,
            (long) trial.sites().size(),
            (long) functions.size(),
            (long) trial.moved().size());
    PatchArea room = PatchArea.reserve(plan.elf(), base, sizes, real);
    Instrumenter code = new Instrumenter(functions, base, room.area(), room.countdown());
    room.send(
        "write",
        code.patches().stream().flatMap(patch -> pieces(patch).stream()).toList(),
        (command, each) -> command.add(each.address()).add(each.bytes().length).add(each.bytes()));
    room.sendFunctions(functions.stream().map(FunctionPlan::code).toList());
    room.send(
        "moved",
        code.moved(),
        (command, each) -> command.add(each.address()).add(each.original()).add(each.ticked()));
    room.send(
        "sites",
        code.sites(),
        (command, each) ->
            command
                .add(each.address())
                .add(each.detour())
                .add(firstFunction + each.function())
                .add(each.roles()));
    number(code);
    return room.area();
  }

  private static List<Instrumenter.Patch> pieces(Instrumenter.Patch patch) {
    List<Instrumenter.Patch> pieces = new ArrayList<>();
    for (int at = 0; at < patch.bytes().length; at += LONGEST_PATCH) {
      int end = Math.min(at + LONGEST_PATCH, patch.bytes().length);
      pieces.add(
          new Instrumenter.Patch(patch.address() + at, Arrays.copyOfRange(patch.bytes(), at, end)));
    }
    return pieces;
  }

  private void number(Instrumenter code) {
    for (Instrumenter.PlacedSite each : code.sites()) {
      sites.add(
          new NumberedSite(
              siteEnd(),
              firstFunction + each.function(),
              base + each.site().address(),
              each.site()));
    }
    byLine = sites.stream().collect(Collectors.groupingBy(each -> each.site().line()));
  }

  int siteEnd() {
    return firstSite + sites.size();
  }

  @Override
  public int functionEnd() {
    return firstFunction + functions.size();
  }

  @Override
  public List<NumberedSite> stopsAt(SourceLine line) {
    return byLine.getOrDefault(Optional.of(line), List.of());
  }

  @Override
  public Optional<SourceLine> lineOf(long site) {
    return site < firstSite || site >= siteEnd()
        ? Optional.empty()
        : sites.get((int) site - firstSite).site().line();
  }

  @Override
  public Optional<NumberedSite> firstStopOf(int function) {
    return sites.stream()
        .filter(each -> each.function() == function && each.site().mayOpenCall())
        .findFirst();
  }
}
