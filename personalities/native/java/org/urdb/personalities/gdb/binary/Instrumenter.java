package org.urdb.personalities.gdb.binary;

import com.github.icedland.iced.x86.Code;
import com.github.icedland.iced.x86.Instruction;
import com.github.icedland.iced.x86.Register;
import com.github.icedland.iced.x86.enc.Encoder;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

/**
 * Writes the machine code for some functions, in an area near the module. Each tick gets a
 * trampoline, and each site a detour, by which the program goes on from a trap without the trap
 * being taken out.
 */
public final class Instrumenter {
  /** Bytes to be written over the program's. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Patch(long address, byte[] bytes) {}

  /** Code in the area stands for the original instruction, up to the next such entry. */
  public record Moved(long address, long original, boolean ticked) {}

  /** A site as it is in the process. {@code function} is an index of the list that was given. */
  public record PlacedSite(Site site, int function, long address, long detour, int roles) {}

  private static final int MOST_BYTES_PER_WINDOW = 80;
  private static final int MOST_BYTES_PER_DETOUR = 36;

  private final List<FunctionPlan> functions;
  private final long base;
  private final long area;
  private final ByteBuffer code;
  private final List<Patch> patches = new ArrayList<>();
  private final List<Moved> moved = new ArrayList<>();
  private final List<PlacedSite> sites = new ArrayList<>();

  /** By a window's start, its trampoline. */
  private final Map<Long, Long> trampolines = new HashMap<>();

  /** By an instruction further into a window, where it now starts and ends. */
  private final Map<Long, ElfFile.Range> relocated = new HashMap<>();

  /** The one that is being written for. */
  private Routine routine;

  /** {@code countdown} is the tick counter's offset from the thread pointer. */
  public Instrumenter(List<FunctionPlan> functions, long base, long area, int countdown) {
    this.functions = functions;
    this.base = base;
    this.area = area;
    code = ByteBuffer.allocate(mostBytes(functions)).order(ByteOrder.LITTLE_ENDIAN);
    List<PlacedSite> placed = new ArrayList<>();
    for (int i = 0; i < functions.size(); i++) {
      routine = functions.get(i).routine;
      for (Instruction each : routine.forEngine()) {
        patches.add(new Patch(base + each.getIP(), routine.bytesOf(each)));
      }
      functions.get(i).windows.forEach(window -> writeTrampoline(window, countdown));
      for (Site site : functions.get(i).sites()) {
        placed.add(new PlacedSite(site, i, addressOf(site), 0, site.roleBits()));
      }
    }
    placed.sort(Comparator.comparingLong(PlacedSite::address));
    placed.forEach(this::writeDetour);
    patches.add(0, new Patch(area, Arrays.copyOf(code.array(), code.position())));
  }

  private static int mostBytes(List<FunctionPlan> functions) {
    int bytes = 0;
    for (FunctionPlan each : functions) {
      bytes +=
          each.windows.size() * MOST_BYTES_PER_WINDOW + each.sites().size() * MOST_BYTES_PER_DETOUR;
    }
    return bytes;
  }

  /** Where the area's next free byte is. */
  public long end() {
    return here();
  }

  public List<Patch> patches() {
    return patches;
  }

  public List<Moved> moved() {
    return moved;
  }

  /** In the order of their addresses. */
  public List<PlacedSite> sites() {
    return sites;
  }

  private long here() {
    return area + code.position();
  }

  private long addressOf(Site site) {
    return relocated.containsKey(site.address())
        ? relocated.get(site.address()).start()
        : base + site.address();
  }

  private void writeTrampoline(List<Instruction> window, int countdown) {
    long start = window.get(0).getIP();
    long end = window.get(window.size() - 1).getNextIP();
    code.position(code.position() + (int) (-here() & 15));
    trampolines.put(start, here());
    patches.add(
        new Patch(
            base + start,
            ByteBuffer.allocate(TickPlanner.JUMP_SIZE)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put((byte) 0xe9)
                .putInt((int) (here() - base - start - TickPlanner.JUMP_SIZE))
                .array()));
    standFor(start, false);
    put("6448832c25").putInt(countdown).put((byte) 1); // sub $1, %fs:countdown
    standFor(start, true);
    put("7400"); // jz to the trap
    int counted = code.position();
    for (Instruction each : window) {
      long from = here();
      standFor(each.getIP(), false);
      move(each);
      if (each.getIP() != start) {
        relocated.put(each.getIP(), new ElfFile.Range(from, here()));
      }
    }
    standFor(end, false);
    jumpTo(base + end);
    code.put(counted - 1, (byte) (code.position() - counted));
    standFor(start, true);
    put("cc");
    jumpTo(area + counted);
  }

  private void writeDetour(PlacedSite placed) {
    Site site = placed.site();
    routine = functions.get(placed.function()).routine;
    sites.add(new PlacedSite(site, placed.function(), placed.address(), here(), placed.roles()));
    standFor(site.address(), false);
    Instruction instruction = routine.at(site.address());
    if (trampolines.containsKey(site.address())) {
      jumpTo(trampolines.get(site.address()));
    } else if (Routine.isCall(instruction)) {
      imitateCall(instruction);
    } else {
      move(instruction);
      standFor(instruction.getNextIP(), false);
      jumpTo(
          relocated.containsKey(site.address())
              ? relocated.get(site.address()).end()
              : base + instruction.getNextIP());
    }
  }

  /** The return address on the stack must not depend on whether the site had its trap. */
  private void imitateCall(Instruction call) {
    long returnAddress = base + call.getNextIP();
    put("68").putInt((int) returnAddress); // push the lower half
    put("c7442404").putInt((int) (returnAddress >> 32)); // and store the upper
    Instruction jump = call.copy();
    jump.setCode(call.isCallNear() ? Code.JMP_REL32_64 : Code.JMP_RM64);
    if (jump.getMemoryBase() == Register.RSP) {
      jump.setMemoryDisplacement64(jump.getMemoryDisplacement64() + Long.BYTES);
      jump.setMemoryDisplSize(1);
    }
    encode(jump);
  }

  private void move(Instruction instruction) {
    if (instruction.getNearBranchTarget() != 0 || instruction.isIPRelativeMemoryOperand()) {
      encode(instruction.copy());
    } else {
      code.put(routine.bytesOf(instruction));
    }
  }

  private void encode(Instruction instruction) {
    if (instruction.isIPRelativeMemoryOperand()) {
      instruction.setMemoryDisplacement64(base + instruction.getMemoryDisplacement64());
    } else if (instruction.getNearBranchTarget() != 0) {
      instruction.toNearBranch();
      instruction.setNearBranch64(base + instruction.getNearBranchTarget());
    }
    new Encoder(64, code::put).encode(instruction, here());
  }

  private void jumpTo(long target) {
    put("e9").putInt((int) (target - here() - Integer.BYTES));
  }

  private ByteBuffer put(String hex) {
    return code.put(HexFormat.of().parseHex(hex));
  }

  private void standFor(long original, boolean ticked) {
    moved.add(new Moved(here(), base + original, ticked));
  }
}
