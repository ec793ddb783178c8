package org.urdb.live;

import java.util.List;
import org.urdb.core.Moment;
import org.urdb.live.pack.Extent;

/**
 * Where the past of one process is in a pack. This is part of the format of recordings.
 *
 * @param logStart the place in the whole log at which {@code log} begins
 * @param checkpoints earliest first
 */
public record StoredPast(Extent history, Extent log, long logStart, List<Stored> checkpoints) {
  /**
   * One checkpoint.
   *
   * @param halt as {@link HistoryBytes} writes it, in Base64
   * @param progress its place in the log
   */
  public record Stored(Moment moment, Extent image, String halt, long progress) {}
}
