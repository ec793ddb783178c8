package org.urdb.live.pack;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.urdb.agent.Threads;

/** Writes a pack. It is none until {@link #finish} has returned. For use by one thread. */
public final class PackWriter {

  private static final int THREADS = Math.min(4, Runtime.getRuntime().availableProcessors());

  /** Until there is a file. */
  private static final long MOST_IN_MEMORY = 256 << 20;

  private final List<byte[]> held = new ArrayList<>();
  private long heldBytes;
  private WritableByteChannel file;
  private static final ExecutorService COMPRESSORS =
      Executors.newFixedThreadPool(THREADS, work -> Threads.create("compressor", work));

  private final Deque<CompletableFuture<byte[]>> underWay = new ArrayDeque<>();
  private final ByteArrayOutputStream table = new ByteArrayOutputStream();
  private ByteBuffer chunk = Layout.buffer(Layout.CHUNK);
  private long chunks;

  public PackWriter() {
    Chunks.loadLibrary();
    ByteBuffer header = Layout.buffer(Layout.HEADER).putLong(Layout.START).putInt(Layout.VERSION);
    held.add(header.putInt(Layout.checksum(header.array(), header.position())).array());
  }

  /** What has been added so far has been held in memory. */
  public void writeTo(WritableByteChannel target) throws IOException {
    file = target;
    for (byte[] bytes : held) {
      write(bytes);
    }
    held.clear();
  }

  /** Begins with all pages of another pack, under the same numbers. */
  public void copy(PackReader other) throws IOException {
    for (; chunks < other.chunks(); chunks++) {
      writeChunk(other.packedChunk((int) chunks));
    }
  }

  /** The number that the next page will get. */
  public long nextPage() {
    return chunks * Layout.PAGES_PER_CHUNK + chunk.position() / Layout.PAGE;
  }

  public Extent add(byte[] bytes) throws IOException {
    return add(ByteBuffer.wrap(bytes));
  }

  public Extent add(ByteBuffer bytes) throws IOException {
    return add(
        bytes.remaining(),
        (room, done) -> room.put(bytes.slice(bytes.position() + (int) done, room.remaining())));
  }

  /** Where the file is shorter, the rest is zeros. */
  public Extent add(FileChannel source, long start, long size) throws IOException {
    return add(
        size,
        (room, done) -> {
          long place = start + done - room.position();
          while (room.hasRemaining() && source.read(room, place + room.position()) >= 0) {}
        });
  }

  /** Gives the bytes of an extent, in parts. */
  public interface Source {
    /** {@code done} bytes have been given before. What it leaves of the room stays zeros. */
    void fill(ByteBuffer room, long done) throws IOException;
  }

  public Extent add(long size, Source source) throws IOException {
    Extent extent = new Extent(nextPage(), size);
    for (long done = 0; done < size; ) {
      int part = (int) Math.min(chunk.remaining(), size - done);
      source.fill(chunk.slice(chunk.position(), part), done);
      done += part;
      chunk.position(chunk.position() + ((part + Layout.PAGE - 1) & -Layout.PAGE));
      if (!chunk.hasRemaining()) {
        endChunk();
      }
    }
    return extent;
  }

  /** The index is all that a reader is given to begin with. */
  public void finish(byte[] index) throws IOException {
    Extent extent = add(index);
    if (chunk.position() > 0) {
      endChunk();
    }
    while (!underWay.isEmpty()) {
      writeChunk(underWay.remove().join());
    }
    ByteBuffer end = Layout.buffer(table.size() + Layout.TRAILER).put(table.toByteArray());
    end.putLong(extent.firstPage()).putLong(extent.size()).putInt(Math.toIntExact(chunks));
    write(end.putInt(Layout.checksum(end.array(), end.position())).putLong(Layout.END).array());
  }

  private void endChunk() throws IOException {
    byte[] pages = chunk.array();
    underWay.add(CompletableFuture.supplyAsync(() -> Chunks.compress(pages), COMPRESSORS));
    chunk = Layout.buffer(Layout.CHUNK);
    chunks++;
    if (underWay.size() > 2 * THREADS) {
      writeChunk(underWay.remove().join());
    }
  }

  private void writeChunk(byte[] packed) throws IOException {
    write(packed);
    ByteBuffer entry = Layout.buffer(Layout.TABLE_ENTRY).putInt(packed.length);
    table.write(entry.putInt(Layout.checksum(packed, packed.length)).array());
  }

  private void write(byte[] bytes) throws IOException {
    if (file == null) {
      heldBytes += bytes.length;
      if (heldBytes > MOST_IN_MEMORY) {
        throw new IOException("There is too much to hold in memory");
      }
      held.add(bytes);
      return;
    }
    for (ByteBuffer rest = ByteBuffer.wrap(bytes); rest.hasRemaining(); ) {
      file.write(rest);
    }
  }
}
