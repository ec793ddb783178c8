package org.urdb.personalities.gdb.binary;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * Chooses the functions that count a tick on entry, so that no tick has many stops. That depends on
 * who calls whom. Decoding a whole program would take seconds, so this looks only for bytes that
 * read as a call. A mistake costs a little speed, and no exactness.
 */
final class EntryTicks {
  /** A function counts a tick if one call could otherwise pass more statements than this. */
  private static final int STATEMENTS_PER_TICK = 256;

  private static final byte CALL = (byte) 0xe8;
  private static final byte JUMP = (byte) 0xe9;
  private static final byte SHORT_JUMP = (byte) 0xeb;
  private static final byte LOAD_ADDRESS = (byte) 0x8d;

  /** A function that is being weighed, and how many of its callees have been. */
  private static final class Visit {
    final int function;
    int callees;

    Visit(int function) {
      this.function = function;
    }
  }

  private final long[] starts;
  private final int[][] callees;
  private final BitSet called = new BitSet();
  private final BitSet ticking = new BitSet();
  private int[] found = new int[64];
  private int foundCount;

  private EntryTicks(List<ElfFile.Symbol> functions) {
    starts = functions.stream().mapToLong(ElfFile.Symbol::start).toArray();
    callees = new int[starts.length][];
  }

  /** Functions are known by their indexes. */
  static BitSet choose(ElfFile elf, List<ElfFile.Symbol> functions, IntUnaryOperator statements) {
    EntryTicks ticks = new EntryTicks(functions);
    for (int i = 0; i < functions.size(); i++) {
      ticks.scan(i, elf.codeBytes(functions.get(i).start(), functions.get(i).end()), elf.isFixed());
    }
    // What is not called by name is called from a table or a library, maybe in a loop.
    ticks.called.flip(0, functions.size());
    ticks.ticking.or(ticks.called);
    ticks.weighAll(statements);
    return ticks.ticking;
  }

  private void scan(int function, byte[] code, boolean hasFixedAddresses) {
    ByteBuffer words = ByteBuffer.wrap(code).order(ByteOrder.LITTLE_ENDIAN);
    long start = starts[function];
    foundCount = 0;
    for (int at = 0; at < code.length - 1; at++) {
      byte first = code[at];
      if (first == SHORT_JUMP) {
        noteCall(start + at + 2 + code[at + 1], false);
      } else if ((first == CALL || first == JUMP) && at + 5 <= code.length) {
        noteCall(start + at + 5 + words.getInt(at + 1), first == CALL);
      } else if (first == LOAD_ADDRESS && (code[at + 1] & 0xc7) == 5 && at + 6 <= code.length) {
        noteMention(start + at + 6 + words.getInt(at + 2));
      }
    }
    for (int at = 0; hasFixedAddresses && at + Integer.BYTES <= code.length; at++) {
      noteMention(words.getInt(at));
    }
    callees[function] = Arrays.copyOf(found, foundCount);
  }

  private int functionAt(long address) {
    boolean isNear = address >= starts[0] && address <= starts[starts.length - 1];
    return isNear ? Arrays.binarySearch(starts, address) : -1;
  }

  private void noteCall(long target, boolean returns) {
    int callee = functionAt(target);
    if (callee < 0) {
      return;
    }
    if (returns) {
      called.set(callee);
    }
    found = foundCount == found.length ? Arrays.copyOf(found, 2 * foundCount) : found;
    found[foundCount++] = callee;
  }

  /** Its address is taken, so anything may call it. */
  private void noteMention(long address) {
    int function = functionAt(address);
    if (function >= 0) {
      ticking.set(function);
    }
  }

  /** Callees first. A chain of calls may be longer than Java's stack. */
  private void weighAll(IntUnaryOperator statements) {
    int[] weights = new int[starts.length];
    BitSet seen = new BitSet();
    BitSet weighed = new BitSet();
    Deque<Visit> path = new ArrayDeque<>();
    for (int root = 0; root < starts.length; root = seen.nextClearBit(root)) {
      seen.set(root);
      path.push(new Visit(root));
      while (!path.isEmpty()) {
        Visit visit = path.peek();
        if (visit.callees == callees[visit.function].length) {
          weigh(path.pop().function, statements, weights);
          weighed.set(visit.function);
          continue;
        }
        int callee = callees[visit.function][visit.callees++];
        if (!seen.get(callee)) {
          seen.set(callee);
          path.push(new Visit(callee));
        } else if (!weighed.get(callee)) {
          // It closes a cycle of calls.
          ticking.set(callee);
        }
      }
    }
  }

  private void weigh(int function, IntUnaryOperator statements, int[] weights) {
    long weight = statements.applyAsInt(function);
    for (int callee : callees[function]) {
      weight += weights[callee];
    }
    if (weight > STATEMENTS_PER_TICK) {
      ticking.set(function);
    }
    weights[function] = ticking.get(function) ? 0 : (int) weight;
  }
}
