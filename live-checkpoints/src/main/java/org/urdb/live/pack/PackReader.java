package org.urdb.live.pack;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.urdb.agent.Reasons;
import org.urdb.core.DebugException;

/**
 * Reads a pack. Whatever is wrong with the file comes as a {@link DebugException} that names it.
 * Any thread may use this.
 */
public final class PackReader implements AutoCloseable {
  /** This much is checked at once. The rest of a larger file is checked as it is used. */
  private static final long CHECKED_AT_ONCE = 512 << 20;

  /** They bound the memory that a damaged file can take. The first allows a terabyte of pages. */
  private static final int MOST_CHUNKS = 1 << 22;

  private static final int LARGEST_IN_MEMORY = 256 << 20;

  /** Takes pages as they are unpacked. */
  public interface Sink {
    /** {@code done} bytes have been given before. */
    void accept(ByteBuffer bytes, long done) throws IOException;
  }

  private record Unpacked(int chunk, ByteBuffer pages) {}

  private final Path path;
  private final FileChannel file;

  /** Of each chunk in the file, and of the end of the last. */
  private long[] starts;

  private int[] checksums;
  private Extent index;
  private volatile Unpacked latest = new Unpacked(-1, ByteBuffer.allocate(0));

  public PackReader(Path path) {
    this.path = path;
    try {
      file = FileChannel.open(path);
    } catch (IOException failure) {
      throw unreadable(failure);
    }
    try {
      readHeader();
      readTable();
      for (int chunk = 0; chunk < chunks() && starts[chunk] < CHECKED_AT_ONCE; chunk++) {
        packedChunk(chunk);
      }
    } catch (IOException failure) {
      close();
      throw unreadable(failure);
    } catch (DebugException refused) {
      close();
      throw refused;
    }
  }

  /** Whether the file begins as one does. It need not be whole. */
  public static boolean isPack(Path path) {
    try (InputStream content = Files.newInputStream(path)) {
      byte[] start = Arrays.copyOf(content.readNBytes(Long.BYTES), Long.BYTES);
      return Layout.buffer(Long.BYTES).put(start).getLong(0) == Layout.START;
    } catch (IOException unreadable) {
      return false;
    }
  }

  private void readHeader() throws IOException {
    if (file.size() < Layout.HEADER + Layout.TRAILER && (file.size() == 0 || isPack(path))) {
      throw cutShort();
    }
    if (!isPack(path)) {
      throw new DebugException(path + " is not a recording, or its start is damaged.");
    }
    ByteBuffer header = bytesAt(0, Layout.HEADER);
    int checked = Layout.HEADER - Integer.BYTES;
    long version = Integer.toUnsignedLong(header.getInt(Long.BYTES));
    if (header.getInt(checked) != Layout.checksum(header, checked) || version == 0) {
      throw damaged("its format version does not match its checksum");
    }
    if (version > Layout.VERSION) {
      throw new DebugException(
          "%s is too new: it has format version %d, and this URDB reads up to %d. Upgrade URDB."
              .formatted(path, version, Layout.VERSION));
    }
  }

  private void readTable() throws IOException {
    ByteBuffer trailer = bytesAt(file.size() - Layout.TRAILER, Layout.TRAILER);
    index = new Extent(trailer.getLong(), trailer.getLong());
    int count = trailer.getInt();
    int checked = trailer.position();
    int checksum = trailer.getInt();
    if (trailer.getLong() != Layout.END) {
      throw cutShort();
    }
    long tableStart = file.size() - Layout.TRAILER - (long) count * Layout.TABLE_ENTRY;
    require(count > 0 && count <= MOST_CHUNKS && tableStart >= Layout.HEADER, "its table is lost");
    ByteBuffer table = bytesAt(tableStart, count * Layout.TABLE_ENTRY + checked);
    require(
        Layout.checksum(table, table.limit()) == checksum, "its table does not match its checksum");
    starts = new long[count + 1];
    checksums = new int[count];
    starts[0] = Layout.HEADER;
    for (int chunk = 0; chunk < count; chunk++) {
      int size = table.getInt();
      require(size > 0 && size <= Layout.LARGEST_PACKED_CHUNK, "its table makes no sense");
      starts[chunk + 1] = starts[chunk] + size;
      checksums[chunk] = table.getInt();
    }
    require(starts[count] == tableStart, "bytes have been added or removed");
  }

  public byte[] index() {
    return read(index);
  }

  public byte[] read(Extent extent) {
    check(extent);
    require(extent.size() <= LARGEST_IN_MEMORY, "a part of it is too large");
    // It grows with what is unpacked, since the size is only what the file claims.
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    try (WritableByteChannel collector = Channels.newChannel(all)) {
      read(extent, (bytes, done) -> collector.write(bytes));
    } catch (IOException failure) {
      throw unreadable(failure);
    }
    return all.toByteArray();
  }

  /** Throws an {@link IOException} only if the sink does. */
  public void read(Extent extent, Sink sink) throws IOException {
    check(extent);
    for (long done = 0; done < extent.size(); ) {
      long place = extent.firstPage() * Layout.PAGE + done;
      int offset = (int) (place % Layout.CHUNK);
      int part = (int) Math.min(Layout.CHUNK - offset, extent.size() - done);
      sink.accept(unpacked((int) (place / Layout.CHUNK)).slice(offset, part), done);
      done += part;
    }
  }

  /** Writes the bytes to a file, from that place on. */
  public void unpack(Extent extent, FileChannel target, long start) throws IOException {
    read(
        extent,
        (bytes, done) -> {
          for (long end = start + done + bytes.remaining(); bytes.hasRemaining(); ) {
            target.write(bytes, end - bytes.remaining());
          }
        });
  }

  public void check(Extent extent) {
    long pages = (long) chunks() * Layout.PAGES_PER_CHUNK;
    require(
        extent.firstPage() >= 0
            && extent.firstPage() <= pages
            && extent.size() >= 0
            && extent.size() <= (pages - extent.firstPage()) * Layout.PAGE,
        "it refers to a part that it does not have");
  }

  private ByteBuffer unpacked(int chunk) {
    Unpacked known = latest;
    if (known.chunk() == chunk) {
      return known.pages();
    }
    try {
      ByteBuffer pages =
          Chunks.unpack(packedChunk(chunk))
              .map(ByteBuffer::wrap)
              .orElseThrow(() -> damaged("a chunk cannot be unpacked"));
      latest = new Unpacked(chunk, pages);
      return pages;
    } catch (IOException failure) {
      throw unreadable(failure);
    }
  }

  int chunks() {
    return checksums.length;
  }

  byte[] packedChunk(int chunk) throws IOException {
    byte[] packed = bytesAt(starts[chunk], (int) (starts[chunk + 1] - starts[chunk])).array();
    if (Layout.checksum(ByteBuffer.wrap(packed), packed.length) != checksums[chunk]) {
      throw damaged("the chunk at byte " + starts[chunk] + " does not match its checksum");
    }
    return packed;
  }

  private ByteBuffer bytesAt(long start, int size) throws IOException {
    ByteBuffer bytes = Layout.buffer(size);
    while (bytes.hasRemaining()) {
      if (file.read(bytes, start + bytes.position()) < 0) {
        throw cutShort();
      }
    }
    return bytes.flip();
  }

  public void require(boolean isSound, String otherwise) {
    if (!isSound) {
      throw damaged(otherwise);
    }
  }

  public DebugException damaged(String how) {
    return new DebugException(path + " is damaged: " + how + ".");
  }

  private DebugException cutShort() {
    return new DebugException(
        path + " is cut short, or its end is damaged. Copy or record it again.");
  }

  private DebugException unreadable(IOException failure) {
    return new DebugException("Cannot read " + path + ": " + Reasons.of(failure) + ".", failure);
  }

  @Override
  public void close() {
    try {
      file.close();
    } catch (IOException alreadyBroken) {
      // Closing was all that was left to do.
    }
  }
}
