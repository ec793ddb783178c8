package org.urdb.personalities.gdb.binary;

import com.github.icedland.iced.x86.FlowControl;
import com.github.icedland.iced.x86.Instruction;
import com.github.icedland.iced.x86.Mnemonic;
import com.github.icedland.iced.x86.dec.Decoder;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** One function's machine code, and the statements that start in it. */
final class Routine {
  private static final String FRAME_SETUP = "(f30f1efa)?554889e5.*";

  /** Over the first byte of rdtsc or syscall, this lets the engine see it on any machine. */
  private static final byte HLT = (byte) 0xf4;

  final ElfFile.Symbol symbol;
  final NavigableMap<Long, Instruction> instructions = new TreeMap<>();
  final NavigableMap<Long, SourceLine> statements;
  private final byte[] bytes;

  Routine(ElfFile elf, ElfFile.Symbol symbol, NavigableMap<Long, SourceLine> allStatements) {
    this.symbol = symbol;
    bytes = elf.codeBytes(symbol.start(), symbol.end());
    for (Instruction instruction : new Decoder(64, bytes, symbol.start())) {
      if (instruction.isInvalid()) {
        break;
      }
      instructions.put(instruction.getIP(), instruction);
      if (needsEngine(instruction)) {
        bytes[(int) (instruction.getIP() - symbol.start())] = HLT;
      }
    }
    statements = new TreeMap<>(allStatements.subMap(symbol.start(), symbol.end()));
    statements.keySet().retainAll(instructions.keySet());
  }

  /** Whether it starts by setting up a frame pointer, as all unoptimised code does. */
  boolean hasPrologue() {
    return HexFormat.of().formatHex(bytes, 0, Math.min(8, bytes.length)).matches(FRAME_SETUP);
  }

  /** Whether this is the rarely run part of another function, which is entered by a jump. */
  boolean isFragment() {
    return symbol.name().contains(".cold");
  }

  byte[] bytesOf(Instruction instruction) {
    int offset = (int) (instruction.getIP() - symbol.start());
    return Arrays.copyOfRange(bytes, offset, offset + instruction.getLength());
  }

  Stream<Instruction> branches() {
    return instructions.values().stream()
        .filter(each -> each.getNearBranchTarget() != 0 && !isCall(each));
  }

  boolean hasJumpTable() {
    return instructions.values().stream()
        .anyMatch(each -> each.getFlowControl() == FlowControl.INDIRECT_BRANCH);
  }

  Instruction before(Instruction instruction) {
    return instructions.lowerEntry(instruction.getIP()) == null
        ? null
        : instructions.lowerEntry(instruction.getIP()).getValue();
  }

  Instruction after(Instruction instruction) {
    return instructions.get(instruction.getNextIP());
  }

  static boolean needsEngine(Instruction instruction) {
    return instruction.getMnemonic() == Mnemonic.SYSCALL
        || instruction.getMnemonic() == Mnemonic.RDTSC
        || instruction.getMnemonic() == Mnemonic.RDTSCP;
  }

  static boolean isCall(Instruction instruction) {
    return instruction.isCallNear() || instruction.isCallNearIndirect();
  }

  /** These have no form that reaches further than 127 bytes. */
  static boolean isMovable(Instruction instruction) {
    return !instruction.isJcxShort()
        && !instruction.isLoop()
        && !instruction.isLoopcc()
        && instruction.getFlowControl() != FlowControl.XBEGIN_XABORT_XEND
        && instruction.getFlowControl() != FlowControl.INTERRUPT;
  }
}
