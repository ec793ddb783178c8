package org.urdb.agent;

import java.util.List;
import java.util.Optional;
import org.urdb.core.Breakpoint;
import org.urdb.core.Filter;
import org.urdb.core.Position;
import org.urdb.core.Probes;

/** Our side of a language's tracer, the library that finds stops inside the process. */
public interface Tracer {
  /** The {@code filter} command that sets this filter. */
  Command encode(Filter filter);

  /** The same, for a tracer that needs to look at a halted process first. */
  default Command encode(Filter filter, AgentProcess halted) {
    return encode(filter);
  }

  /** The command that has the real process evaluate these conditions, if the tracer can do that. */
  Optional<Command> encodeConditions(List<Breakpoint> breakpoints);

  /**
   * Whether the tracer can check conditions itself in a scout: a copy that runs ahead of a replay
   * and is then thrown away.
   */
  boolean canScout();

  /** Whether it knows the command {@code pass}, which says how often the current line has run. */
  default boolean countsPasses() {
    return false;
  }

  /** Whether it knows the commands of {@link AgentProbes}. */
  default boolean hasProbes() {
    return false;
  }

  /** Reads what follows the position and the thread in its answer to {@code last-stop}. */
  default Optional<Probes.LastStop> lastStop(Position at, long thread, Reply place) {
    return Optional.of(new Probes.LastStop(at, thread, place.text(), (int) place.number()));
  }

  /** For a tracer that asks something as its process runs, by {@code urdb_ask}. */
  default Command answer(Reply question) {
    throw new UnsupportedOperationException("this tracer takes no questions");
  }

  /** Tells the real process about code that it has just loaded. */
  void meetNewCode(AgentProcess real);

  /**
   * A number that changes whenever {@link #meetNewCode} alters the process. No replay would do the
   * same, so that halt is a seam.
   */
  default long codeVersion() {
    return 0;
  }
}
