package org.urdb.adapter.dap;

import java.util.Base64;
import java.util.Map;
import java.util.Objects;
import org.eclipse.lsp4j.debug.DisassembleArguments;
import org.eclipse.lsp4j.debug.DisassembledInstruction;
import org.eclipse.lsp4j.debug.ReadMemoryArguments;
import org.eclipse.lsp4j.debug.ReadMemoryResponse;
import org.urdb.adapter.session.DebugSession;
import org.urdb.agent.Machine;
import org.urdb.core.DebugException;

/**
 * Memory and instructions, for compiled code. An address is read in the process whose variables
 * were last asked for.
 */
final class MachineRequests {
  private static final int MOST_BYTES = 1 << 20;
  private static final int MOST_INSTRUCTIONS = 10_000;

  private final DebugSession session;
  private final ClientStyle client;
  private final StackRequests stack;

  private MachineRequests(DebugSession session, ClientStyle client, StackRequests stack) {
    this.session = session;
    this.client = client;
    this.stack = stack;
  }

  static void addTo(Router router, DebugSession session, ClientStyle client, StackRequests stack) {
    MachineRequests requests = new MachineRequests(session, client, stack);
    router.on("readMemory", ReadMemoryArguments.class, requests::readMemory);
    router.on("disassemble", DisassembleArguments.class, requests::disassemble);
  }

  private ReadMemoryResponse readMemory(ReadMemoryArguments arguments) {
    long address = addressOf(arguments.getMemoryReference(), arguments.getOffset());
    int count = within(arguments.getCount(), 0, MOST_BYTES, "count");
    byte[] bytes = machine().read(address, count);
    ReadMemoryResponse response = new ReadMemoryResponse();
    response.setAddress("0x" + Long.toHexString(address));
    response.setData(Base64.getEncoder().encodeToString(bytes));
    response.setUnreadableBytes(count - bytes.length);
    return response;
  }

  private Object disassemble(DisassembleArguments arguments) {
    long address = addressOf(arguments.getMemoryReference(), arguments.getOffset());
    int skipped =
        within(
            Objects.requireNonNullElse(arguments.getInstructionOffset(), 0),
            -MOST_INSTRUCTIONS,
            MOST_INSTRUCTIONS,
            "instructionOffset");
    int count = within(arguments.getInstructionCount(), 0, MOST_INSTRUCTIONS, "instructionCount");
    return Map.of(
        "instructions",
        machine().disassemble(address, skipped, count).stream().map(this::describe).toList());
  }

  private DisassembledInstruction describe(Machine.Instruction instruction) {
    DisassembledInstruction described = new DisassembledInstruction();
    described.setAddress(instruction.address());
    described.setInstruction(instruction.text().isEmpty() ? "??" : instruction.text());
    described.setInstructionBytes(instruction.bytes());
    described.setSymbol(instruction.symbol().isEmpty() ? null : instruction.symbol());
    if (!instruction.path().isEmpty()) {
      described.setLocation(client.source(instruction.path()));
      described.setLine(client.lineForClient(instruction.line()));
    }
    return described;
  }

  private Machine machine() {
    return session
        .inspectors()
        .ofThread(stack.threadLookedAt())
        .view()
        .machine()
        .orElseThrow(
            () -> new DebugException("Only C and C++ have memory and instructions to show."));
  }

  private static long addressOf(String reference, Integer offset) {
    if (!Router.required(reference, "memoryReference").matches("0x\\p{XDigit}{1,16}")) {
      throw new DebugException(
          "memoryReference: '" + reference + "' is not an address such as 0x10.");
    }
    return Long.parseUnsignedLong(reference.substring(2), 16)
        + Objects.requireNonNullElse(offset, 0);
  }

  private static int within(int number, int least, int most, String name) {
    if (number < least || number > most) {
      throw new DebugException(
          "%s: expected a number from %d to %d, not %d.".formatted(name, least, most, number));
    }
    return number;
  }
}
