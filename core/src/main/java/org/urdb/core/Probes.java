package org.urdb.core;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/** What a tracer can tell of a halted execution by itself, which spares questions many halts. */
public interface Probes {
  /** The latest stop before this halt. */
  record LastStop(Position at, long thread, String path, int line) {}

  /** Ticks, from the first to the last. */
  record Span(long first, long last) {}

  /** In compiled code it is known only after a run that has looked at every stop. */
  Optional<LastStop> lastStop();

  /** Whether the tracer counts the stops of every line, whatever the filter. */
  boolean countsAllPasses();

  /**
   * By the id of each line's breakpoint: the stops that it has made before this halt if all are
   * counted, or else those that were passed over since this was last asked.
   */
  Map<Integer, Long> passes(Filter filter);

  /** Has a copy notice when the object with this {@link Watch#identity} is made or dies. */
  void track(List<Long> identity);

  /**
   * The ticks in which one object gave way to another at that address, since this was last asked.
   */
  Optional<Span> turnovers();

  /** A tick after which nothing has died at the address of this living object, if that is known. */
  OptionalLong lastDeath(List<Long> identity);

  /** Has a copy notice when this {@link Watch#memory} changes. Returns whether it can. */
  boolean watchWrites(List<Long> memory);

  /** The ticks in which that memory has changed, since this was last asked. */
  List<Span> writes();
}
