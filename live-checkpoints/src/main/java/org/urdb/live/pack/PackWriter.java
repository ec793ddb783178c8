package org.urdb.live.pack;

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
  private static final ExecutorService COMPRESSORS =
      Executors.newFixedThreadPool(THREADS, work -> Threads.create("compressor", work));

  /** Until there is a file. */
  private static final long MOST_IN_MEMORY = 256 << 20;

  private record TableEntry(int size, int checksum) {}

  private final List<ByteBuffer> held = new ArrayList<>();
  private long heldBytes;
  private WritableByteChannel file;
  private final Deque<CompletableFuture<byte[]>> underWay = new ArrayDeque<>();
  private final List<TableEntry> table = new ArrayList<>();
  private ByteBuffer chunk = ByteBuffer.allocate(Layout.CHUNK);
  private long chunks;

  public PackWriter() {
    Chunks.loadLibrary();
    ByteBuffer header = Layout.buffer(Layout.HEADER).putLong(Layout.START).putInt(Layout.VERSION);
    held.add(header.putInt(Layout.checksum(header, header.position())).flip());
  }

  /** What has been added so far has been held in memory. */
  public void writeTo(WritableByteChannel target) throws IOException {
    file = target;
    for (ByteBuffer bytes : held) {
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
    ByteBuffer end = Layout.buffer(table.size() * Layout.TABLE_ENTRY + Layout.TRAILER);
    table.forEach(entry -> end.putInt(entry.size()).putInt(entry.checksum()));
    end.putLong(extent.firstPage()).putLong(extent.size()).putInt(Math.toIntExact(chunks));
    write(end.putInt(Layout.checksum(end, end.position())).putLong(Layout.END).flip());
  }

  private void endChunk() throws IOException {
    byte[] pages = chunk.array();
    underWay.add(CompletableFuture.supplyAsync(() -> Chunks.compress(pages), COMPRESSORS));
    chunk = ByteBuffer.allocate(Layout.CHUNK);
    chunks++;
    if (underWay.size() > 2 * THREADS) {
      writeChunk(underWay.remove().join());
    }
  }

  private void writeChunk(byte[] packed) throws IOException {
    ByteBuffer bytes = ByteBuffer.wrap(packed);
    table.add(new TableEntry(packed.length, Layout.checksum(bytes, packed.length)));
    write(bytes);
  }

  private void write(ByteBuffer bytes) throws IOException {
    if (file == null) {
      heldBytes += bytes.remaining();
      if (heldBytes > MOST_IN_MEMORY) {
        throw new IOException("There is too much to hold in memory");
      }
      held.add(bytes);
      return;
    }
    while (bytes.hasRemaining()) {
      file.write(bytes);
    }
  }
}
