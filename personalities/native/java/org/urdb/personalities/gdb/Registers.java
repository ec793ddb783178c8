package org.urdb.personalities.gdb;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/** Translates between a signal context's registers and gdb's packet of them. */
final class Registers {
  /**
   * Where in a context each of gdb's first registers is: rax, rbx, rcx, rdx, rsi, rdi, rbp, rsp,
   * r8... rip.
   */
  private static final int[] GENERAL = {13, 11, 14, 12, 9, 8, 10, 15, 0, 1, 2, 3, 4, 5, 6, 7, 16};

  private static final int PC = 16 * 8;
  private static final int FLAGS = 17 * 8;
  private static final int FLOATING = 23 * 8;
  private static final int PACKET_SIZE = 560;
  private static final int CODE_SEGMENT_IN_PACKET = 140;
  private static final int THREAD_POINTER_IN_PACKET = 544;

  private record Field(int inPacket, int inContext, int size) {}

  private static final List<Field> FIELDS = fields();

  private final byte[] context;
  private final long threadPointer;

  Registers(byte[] context, long threadPointer) {
    this.context = context;
    this.threadPointer = threadPointer;
  }

  private static List<Field> fields() {
    List<Field> fields = new ArrayList<>();
    for (int i = 0; i < GENERAL.length; i++) {
      fields.add(new Field(8 * i, 8 * GENERAL[i], 8));
    }
    fields.add(new Field(136, FLAGS, 4));
    for (int i = 0; i < 8; i++) {
      fields.add(new Field(164 + 10 * i, FLOATING + 32 + 16 * i, 10)); // st0 to st7
    }
    fields.add(new Field(244, FLOATING, 2)); // the x87 control word
    fields.add(new Field(276, FLOATING + 160, 256)); // xmm0 to xmm15
    fields.add(new Field(532, FLOATING + 24, 4)); // mxcsr
    return fields;
  }

  byte[] forAgent() {
    return context;
  }

  byte[] forGdb() {
    byte[] packet = new byte[PACKET_SIZE];
    FIELDS.forEach(
        field ->
            System.arraycopy(context, field.inContext(), packet, field.inPacket(), field.size()));
    littleEndian(packet)
        .putInt(CODE_SEGMENT_IN_PACKET, 0x33)
        .putLong(THREAD_POINTER_IN_PACKET, threadPointer);
    return packet;
  }

  void load(byte[] packet) {
    FIELDS.forEach(
        field ->
            System.arraycopy(packet, field.inPacket(), context, field.inContext(), field.size()));
  }

  long pc() {
    return littleEndian(context).getLong(PC);
  }

  long threadPointer() {
    return threadPointer;
  }

  private static ByteBuffer littleEndian(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
