package org.urdb.agent;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.urdb.core.DebugException;
import org.urdb.core.Filter;
import org.urdb.core.Probes;

/** The commands that each tracer's questions.c serves. */
record AgentProbes(AgentExecution execution, AgentProcess process) implements Probes {
  @Override
  public Optional<LastStop> lastStop() {
    Reply reply = process.ask(new Command("last-stop"));
    return reply.hasMore()
        ? execution.tracer().lastStop(Halts.position(reply), reply.number(), reply)
        : Optional.empty();
  }

  @Override
  public boolean countsAllPasses() {
    return execution.tracer().countsPasses();
  }

  @Override
  public Map<Integer, Long> passes(Filter filter) {
    execution.use(filter);
    Map<Integer, Long> counts = new HashMap<>();
    for (Reply reply = process.ask(new Command(countsAllPasses() ? "passes" : "passed-over"));
        reply.hasMore(); ) {
      counts.merge((int) reply.number(), reply.number(), Long::sum);
    }
    return counts;
  }

  @Override
  public void track(List<Long> identity) {
    boolean missesSome = !ask("track", identity).isEmpty();
    if (missesSome) {
      throw new DebugException(
          "URDB cannot watch this program's allocator, so it cannot tell this object from others at its address.");
    }
  }

  @Override
  public Optional<Span> turnovers() {
    return Optional.of(ask("turnovers", List.of()))
        .filter(ticks -> !ticks.isEmpty())
        .map(ticks -> new Span(ticks.get(0), ticks.get(1)));
  }

  @Override
  public OptionalLong lastDeath(List<Long> identity) {
    return ask("last-death", identity).stream().mapToLong(tick -> tick).findFirst();
  }

  @Override
  public boolean watchWrites(List<Long> memory) {
    return ask("watch-writes", memory).get(0) != 0;
  }

  @Override
  public List<Span> writes() {
    List<Long> ticks = ask("writes", List.of());
    return IntStream.range(0, ticks.size() / 2)
        .mapToObj(i -> new Span(ticks.get(2 * i), ticks.get(2 * i + 1)))
        .toList();
  }

  private List<Long> ask(String verb, List<Long> numbers) {
    Command command = new Command(verb);
    numbers.forEach(command::add);
    return process.ask(command).remainingNumbers();
  }
}
