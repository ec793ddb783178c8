package org.urdb.personalities.gdb.binary;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Objects;
import org.urdb.core.DebugException;

/** Reads DWARF's encodings from a section. */
final class Cursor {
  private final ByteBuffer bytes;
  private int position;

  Cursor(ByteBuffer bytes, long position) {
    this.bytes = bytes;
    this.position = (int) position;
  }

  int position() {
    return position;
  }

  /** Only forwards, so that damaged lengths cannot make a loop. */
  void seek(long target) {
    Objects.checkFromToIndex(position, target, bytes.limit());
    position = (int) target;
  }

  boolean hasMore() {
    return position < bytes.limit();
  }

  int nextByte() {
    return bytes.get(position++) & 0xff;
  }

  long fixed(int size) {
    long value = 0;
    for (int i = 0; i < size; i++) {
      value |= (long) nextByte() << (8 * i);
    }
    return value;
  }

  /** Reads a unit's length, and returns where the unit ends. */
  int unitEnd() {
    long length = fixed(4);
    if (length == 0xffffffffL) {
      throw new DebugException("64-bit DWARF is not supported. Build without -gdwarf64.");
    }
    Objects.checkFromIndexSize(position, length, bytes.limit());
    return (int) (position + length);
  }

  long unsigned() {
    long value = 0;
    for (int shift = 0; ; shift += 7) {
      int next = nextByte();
      value |= (long) (next & 0x7f) << shift;
      if (next < 0x80) {
        return value;
      }
    }
  }

  long signed() {
    int start = position;
    long value = unsigned();
    int spare = Math.max(0, 64 - 7 * (position - start));
    return value << spare >> spare;
  }

  String text() {
    int start = position;
    int length = 0;
    while (nextByte() != 0) {
      length++;
    }
    byte[] text = new byte[length];
    bytes.get(start, text);
    return new String(text, UTF_8);
  }
}
