package org.urdb.live.pack;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32C;

/**
 * A pack is numbered pages in one file, compressed in chunks. All numbers are little-endian.
 * docs/recordings.md describes the format.
 */
public final class Layout {
  public static final int PAGE = 4096;

  static final int VERSION = 1;
  static final int PAGES_PER_CHUNK = 64;
  static final int CHUNK = PAGES_PER_CHUNK * PAGE;
  static final int LARGEST_PACKED_CHUNK = CHUNK + PAGE;

  /** "\211URDBREC". The first byte keeps it from passing for text. */
  static final long START = 0x4345_5242_4452_5589L;

  /** "URDB END". */
  static final long END = 0x444e_4520_4244_5255L;

  /** The start mark, the version, and a checksum of both. */
  static final int HEADER = 16;

  /** For each chunk, its size and its checksum. */
  static final int TABLE_ENTRY = 8;

  /** The index's extent, the number of chunks, a checksum of the table and those, the end mark. */
  static final int TRAILER = 32;

  private Layout() {}

  public static ByteBuffer buffer(int size) {
    return ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** Of the first {@code size} bytes, wherever the buffer stands. */
  static int checksum(ByteBuffer bytes, int size) {
    CRC32C checksum = new CRC32C();
    checksum.update(bytes.slice(0, size));
    return (int) checksum.getValue();
  }
}
