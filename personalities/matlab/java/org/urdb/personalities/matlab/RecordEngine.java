package org.urdb.personalities.matlab;

import java.time.Duration;
import org.urdb.core.Bookmark;
import org.urdb.core.Checkpoint;
import org.urdb.core.CheckpointEngine;
import org.urdb.core.Execution;

/** A checkpoint is a bookmark, and progress is an entry's index. */
record RecordEngine(Recorder recorder, long limitBytes) implements CheckpointEngine {
  @Override
  public Checkpoint take(Execution execution) {
    return new Bookmark(((Playback) execution).copy()::copy);
  }

  @Override
  public Duration slowdown(Execution real) {
    return Duration.ZERO;
  }

  @Override
  public long earliestProgress(Execution real) {
    Tape tape = recorder.tape;
    long earliest = tape.first();
    while (tape.get(tape.last()).bytes() - tape.get(earliest).bytes() > limitBytes) {
      earliest++;
    }
    return earliest;
  }

  @Override
  public String shortage() {
    return "the record has reached checkpointMemoryMb";
  }

  @Override
  public long forgetBefore(Execution real, long progress) {
    recorder.forgetBefore(progress);
    return recorder.tape.last();
  }
}
