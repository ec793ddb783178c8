package org.urdb.agent;

import java.util.List;
import java.util.Map;

/** The memory and the instructions of a halted process, as they would be without URDB's patches. */
public interface Machine {
  /** One instruction. Text that is not known is empty, and so is {@code text} where no code is. */
  record Instruction(
      String address, String bytes, String text, String symbol, String path, int line) {}

  /** By the handle of each frame of a thread, the instruction that it is at, as 0x... */
  Map<String, String> places(long thread);

  /** As many of the bytes as can be read. */
  byte[] read(long address, int count);

  /** Exactly {@code count}, from {@code skipped} instructions after the address, or before it. */
  List<Instruction> disassemble(long address, int skipped, int count);
}
