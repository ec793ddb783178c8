package org.urdb.personalities.gdb.binary;

import com.github.icedland.iced.x86.FlowControl;
import com.github.icedland.iced.x86.Instruction;
import com.github.icedland.iced.x86.Mnemonic;
import com.github.icedland.iced.x86.dec.Decoder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;

/** One function's machine code, and the statements that start in it. */
final class Routine {
  /** Over the first byte of rdtsc or syscall, this lets the engine see it on any machine. */
  private static final byte HLT = (byte) 0xf4;

  final ElfFile.Symbol symbol;
  final NavigableMap<Long, SourceLine> statements;
  private final byte[] bytes;
  private final List<Instruction> instructions = new ArrayList<>();
  private final List<Instruction> branches = new ArrayList<>();
  private final List<Instruction> calls = new ArrayList<>();
  private final List<Instruction> forEngine = new ArrayList<>();

  /** By offset, one more than the index of the instruction that starts there, or zero. */
  private final int[] numbers;

  /** By an instruction's index, the line that it is part of. */
  private final List<SourceLine> lines = new ArrayList<>();

  private boolean hasJumpTable;

  Routine(ElfFile elf, ElfFile.Symbol symbol, NavigableMap<Long, SourceLine> statements) {
    this.symbol = symbol;
    this.statements = statements;
    bytes = elf.codeBytes(symbol.start(), symbol.end());
    numbers = new int[bytes.length];
    for (Instruction instruction : new Decoder(64, bytes, symbol.start())) {
      if (instruction.isInvalid()) {
        break;
      }
      add(instruction);
    }
    statements.keySet().removeIf(address -> at(address) == null);
    statements.forEach((address, line) -> beginLine(indexAt(address), line));
    beginLine(instructions.size(), null);
  }

  private void add(Instruction instruction) {
    int offset = (int) (instruction.getIP() - symbol.start());
    instructions.add(instruction);
    numbers[offset] = instructions.size();
    hasJumpTable |= instruction.getFlowControl() == FlowControl.INDIRECT_BRANCH;
    if (isCall(instruction)) {
      calls.add(instruction);
    } else if (instruction.getNearBranchTarget() != 0) {
      branches.add(instruction);
    } else if (needsEngine(instruction)) {
      forEngine.add(instruction);
      bytes[offset] = HLT;
    }
  }

  private void beginLine(int index, SourceLine line) {
    SourceLine before = lines.isEmpty() ? null : lines.get(lines.size() - 1);
    while (lines.size() < index) {
      lines.add(before);
    }
    lines.add(line);
  }

  private int indexAt(long address) {
    boolean isWithin = address >= symbol.start() && address < symbol.end();
    return isWithin ? numbers[(int) (address - symbol.start())] - 1 : -1;
  }

  /** Null if none starts there. */
  Instruction at(long address) {
    int index = indexAt(address);
    return index < 0 ? null : instructions.get(index);
  }

  /** Of the instruction that starts there. Null if it comes before any statement. */
  SourceLine lineAt(long address) {
    int index = indexAt(address);
    return index < 0 ? null : lines.get(index);
  }

  List<Instruction> instructions() {
    return instructions;
  }

  List<Instruction> branches() {
    return branches;
  }

  List<Instruction> calls() {
    return calls;
  }

  /** Those that the engine must see. */
  List<Instruction> forEngine() {
    return forEngine;
  }

  static Set<Long> branchTargets(Collection<Routine> routines) {
    Set<Long> targets = new HashSet<>();
    for (Routine routine : routines) {
      routine.branches.forEach(branch -> targets.add(branch.getNearBranchTarget()));
    }
    return targets;
  }

  /** Whether it starts by setting up a frame pointer, as all unoptimised code does. */
  boolean hasPrologue() {
    String start = HexFormat.of().formatHex(bytes, 0, Math.min(8, bytes.length));
    return start.startsWith("554889e5") || start.equals("f30f1efa554889e5");
  }

  byte[] bytesOf(Instruction instruction) {
    int offset = (int) (instruction.getIP() - symbol.start());
    return Arrays.copyOfRange(bytes, offset, offset + instruction.getLength());
  }

  boolean hasJumpTable() {
    return hasJumpTable;
  }

  Instruction before(Instruction instruction) {
    int index = indexAt(instruction.getIP());
    return index == 0 ? null : instructions.get(index - 1);
  }

  Instruction after(Instruction instruction) {
    return at(instruction.getNextIP());
  }

  private static boolean needsEngine(Instruction instruction) {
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
