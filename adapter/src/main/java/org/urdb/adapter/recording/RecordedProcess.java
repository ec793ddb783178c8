package org.urdb.adapter.recording;

import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import org.urdb.agent.TracingDebugger;
import org.urdb.agent.recording.Keepsakes;
import org.urdb.core.Archive;
import org.urdb.core.Checkpoint;
import org.urdb.core.CheckpointEngine;
import org.urdb.core.DebugException;
import org.urdb.core.Execution;

/** A process that is to go into a recording. */
public record RecordedProcess(
    Index.Identity identity,
    TracingDebugger debugger,
    Archive<Checkpoint> archive,
    CheckpointEngine engine) {

  Keepsakes keepsakes() {
    return debugger
        .keepsakes()
        .orElseThrow(
            () -> new DebugException("The debugger of " + label() + " cannot make recordings."));
  }

  String label() {
    return identity.isMain() ? "the program" : "process " + identity.pid();
  }

  Execution copyAtFirstStop() {
    return archive.checkpoints().get(0).checkpoint().restore();
  }

  /** With about that share of its past, from 0 to 1. */
  RecordedProcess latest(double share) {
    Duration wanted = Duration.ofNanos((long) (archive.length().toNanos() * share));
    return new RecordedProcess(identity, debugger, archive.latest(wanted), engine);
  }

  /** Says how much of its past there is, unless that is all of it. */
  Optional<String> gap() {
    return Optional.of(
            String.format(
                Locale.ROOT,
                "The oldest past is left out: of the %.2f s of processor time that %s ran, the"
                    + " recording holds the last %.2f s.",
                archive.last().halt().processorTime().toMillis() / 1000.0,
                label(),
                archive.length().toMillis() / 1000.0))
        .filter(any -> !archive.isWhole());
  }
}
