package org.urdb.adapter.session;

import org.urdb.agent.Debugger;

/**
 * A process that is debugged.
 *
 * @param pid zero where there can be no other process to tell it from
 * @param command what it runs, in a few words
 * @param isMain whether it is the one that was launched
 */
record Subject(Debugger debugger, long pid, String command, boolean isMain) {
  static Subject alone(Debugger debugger) {
    return new Subject(debugger, 0, "", true);
  }

  String label() {
    return pid == 0 ? "the program" : "process " + pid;
  }
}
