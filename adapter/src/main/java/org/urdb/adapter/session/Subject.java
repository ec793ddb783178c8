package org.urdb.adapter.session;

import java.time.Instant;
import org.urdb.adapter.recording.Index;
import org.urdb.agent.Debugger;

/**
 * A process that is debugged.
 *
 * @param pid zero where there can be no other process to tell it from
 * @param command what it runs, in a few words
 * @param isMain whether it is the one that was launched
 * @param began when its program was started, which for a fork is its parent's
 */
record Subject(Debugger debugger, long pid, String command, boolean isMain, Instant began) {
  static Subject alone(Debugger debugger) {
    return new Subject(debugger, 0, "", true, Instant.now());
  }

  static Subject of(Index.Identity identity, Debugger debugger) {
    return new Subject(
        debugger,
        identity.pid(),
        identity.command(),
        identity.isMain(),
        Instant.parse(identity.began()));
  }

  Index.Identity identity() {
    return new Index.Identity(pid, command, isMain, began.toString());
  }

  String label() {
    return pid == 0 ? "the program" : "process " + pid;
  }
}
