package org.urdb.agent.recording;

import java.util.function.Supplier;
import org.urdb.core.Execution;

/**
 * The files and the state that a recording must hold, so that a debugger can be opened again from
 * it. All processes that run one executable share this.
 */
public interface Keepsakes {
  /** The name of the personality whose {@link org.urdb.agent.Personality#reopen} opens it. */
  String personality();

  /** Called as the recording is written. {@code firstStop} makes a copy of one of the processes. */
  KeptFiles files(Supplier<Execution> firstStop);

  /** Whatever else the debugger will need to know. Later releases must be able to read it. */
  default String memory() {
    return "";
  }
}
