package org.urdb.personalities.gdb;

import java.util.List;
import java.util.Optional;
import org.urdb.agent.AgentProcess;
import org.urdb.personalities.gdb.binary.Site;
import org.urdb.personalities.gdb.binary.SourceLine;

/** The functions and sites of one module in a process, by the numbers that its tracer knows. */
interface Numbering {
  /** A site, by its number in the tracer. */
  record NumberedSite(long number, int function, long address, Site site) {}

  /** Tells the real process of the module. Returns where its patches go. */
  long install(AgentProcess real);

  /** Where the next module's functions start. */
  int functionEnd();

  List<NumberedSite> stopsAt(SourceLine line);

  Optional<SourceLine> lineOf(long site);

  Optional<NumberedSite> firstStopOf(int function);
}
