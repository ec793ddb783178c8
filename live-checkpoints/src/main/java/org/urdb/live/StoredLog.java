package org.urdb.live;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.urdb.agent.Reasons;
import org.urdb.core.DebugException;
import org.urdb.live.pack.Extent;
import org.urdb.live.pack.Layout;
import org.urdb.live.pack.PackReader;

/**
 * The log of a recorded process. It is unpacked from its end, as far back as replays begin, so that
 * a long run opens as quickly as a short one.
 */
final class StoredLog {
  private final PackReader pack;
  private final StoredPast past;
  private final Path file;
  private long pagesLeft;

  StoredLog(PackReader pack, StoredPast past, Path file) {
    pack.check(past.log());
    pack.require(past.logStart() >= 0 && past.logStart() < 1L << 50, "its log makes no sense");
    this.pack = pack;
    this.past = past;
    this.file = file;
    pagesLeft = past.log().pages();
  }

  /** Returns the file, which is whole from that place on. */
  synchronized Path from(long place) {
    long page = Math.max(0, place - past.logStart()) / Layout.PAGE;
    if (page >= pagesLeft) {
      return file;
    }
    Extent part = new Extent(past.log().firstPage() + page, (pagesLeft - page) * Layout.PAGE);
    try (FileChannel log =
        FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
      pack.unpack(part, log, past.logStart() + page * Layout.PAGE);
    } catch (IOException failure) {
      throw new DebugException("Cannot write " + file + ": " + Reasons.of(failure) + ".", failure);
    }
    pagesLeft = page;
    return file;
  }
}
