package org.urdb.agent.recording;

import java.util.function.Supplier;
import org.urdb.core.Execution;

/** What a recording needs of a debugger. All processes that run one executable share this. */
public interface Keepsakes {
  /** The name of the one whose {@link org.urdb.agent.Personality#reopen} takes it up. */
  String personality();

  /** Called as the recording is written. {@code firstStop} makes a copy of one of the processes. */
  KeptFiles files(Supplier<Execution> firstStop);

  /** Whatever else the debugger will need to know. Later releases must be able to read it. */
  default String memory() {
    return "";
  }
}
