package org.urdb.personalities.matlab;

import java.util.List;
import org.urdb.core.DebugException;
import org.urdb.personalities.Json;

/** Reaches the variables of the paused program's frames, by dbup, which works only when typed. */
final class Workspaces {
  /** What a frame costs here and in MATLAB, besides its values: an estimate. */
  private static final long BYTES_PER_FRAME = 2000;

  private final CommandLine commandLine;
  private long bytes;

  Workspaces(CommandLine commandLine) {
    this.commandLine = commandLine;
  }

  /** All that has been kept so far, forgotten or not. */
  long bytes() {
    return bytes;
  }

  /**
   * Has MATLAB keep the globals and each frame's variables under an entry's index, as far as it
   * can.
   */
  void keep(long index, List<Entry.Frame> frames) {
    int height = 0;
    for (int i = 0; i < frames.size(); i++) {
      Entry.Frame frame = frames.get(i);
      boolean reached = climb(height, frame);
      height = frame.height();
      if (!reached) {
        break;
      }
      String keep =
          "builtin('eval', urdb_record__('code_to_keep', %d, %d, %b, whos))"
              .formatted(index, frames.size() - i, i == 0);
      CommandLine.Answer answer = commandLine.runBriefly(keep);
      if (answer.error().isPresent()) {
        break;
      }
      bytes += BYTES_PER_FRAME + commandLine.replyTo(answer).get("bytes").asLong();
    }
    descend(height);
  }

  CommandLine.Answer runIn(Entry.Frame frame, String statements) {
    try {
      if (!climb(0, frame)) {
        throw new DebugException("MATLAB's dbup does not lead to that frame.");
      }
      commandLine.writeFile("request", Json.write(statements));
      return commandLine.run("builtin('eval', urdb_record__('request'))");
    } finally {
      descend(frame.height());
    }
  }

  void forget(long from, long before) {
    commandLine.demand(Json.request("forget").put("first", from).put("last", before - 1));
  }

  /** Unless MATLAB names the frame, its variables could be another's, and are left out. */
  private boolean climb(int from, Entry.Frame frame) {
    return frame.height() == from
        || commandLine.enter("dbup " + (frame.height() - from)).contains(frame.name());
  }

  private void descend(int height) {
    if (height > 0) {
      commandLine.enter("dbdown " + height);
    }
  }
}
