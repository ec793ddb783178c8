package org.urdb.live;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.function.LongFunction;
import org.urdb.agent.AgentExecution;
import org.urdb.agent.Command;
import org.urdb.core.DebugException;
import org.urdb.core.Execution;
import org.urdb.core.Printed;

/** Reads the chain of pieces that output.c keeps in the log, from the latest to the first. */
final class LoggedOutput implements Iterator<Printed> {
  private static final int HEADER = 6 * Long.BYTES;

  /** Pieces are mostly small and near each other, so one read serves many. */
  private static final int READ_BEHIND = 1 << 16;

  private final LongFunction<Path> logFrom;
  private final long earliest;
  private ByteBuffer bytes = ByteBuffer.allocate(0);
  private long bytesStart;
  private long place;

  /** {@code logFrom} gives the log's file, which must be whole from that place on. */
  LoggedOutput(LongFunction<Path> logFrom, Execution latest, long earliest) {
    this.logFrom = logFrom;
    this.earliest = earliest;
    place = AgentExecution.processOf(latest).ask(new Command("latest-output")).number();
  }

  @Override
  public boolean hasNext() {
    return place > 0 && place >= earliest;
  }

  @Override
  public Printed next() {
    long start = place;
    ByteBuffer header = read(start, HEADER);
    place = header.getLong();
    long tick = header.getLong();
    long thread = header.getLong();
    long call = header.getLong();
    long time = header.getLong();
    String text = ISO_8859_1.decode(read(start + HEADER, (int) header.getLong())).toString();
    return new Printed(text, thread, call, tick, start, time);
  }

  private ByteBuffer read(long start, int size) {
    if (start < bytesStart || start + size > bytesStart + bytes.capacity()) {
      bytesStart = Math.max(0, start - READ_BEHIND);
      bytes = ByteBuffer.allocate((int) (start - bytesStart) + Math.max(size, READ_BEHIND));
      try (RandomAccessFile file = new RandomAccessFile(logFrom.apply(bytesStart).toFile(), "r")) {
        file.seek(bytesStart);
        file.readFully(
            bytes.array(),
            0,
            (int) Math.max(0, Math.min(bytes.capacity(), file.length() - bytesStart)));
      } catch (IOException unreadable) {
        throw new DebugException(
            "Cannot read the replay log: " + unreadable.getMessage(), unreadable);
      }
    }
    return bytes.slice((int) (start - bytesStart), size).order(ByteOrder.LITTLE_ENDIAN);
  }
}
