package org.urdb.personalities.gdb;

import java.util.List;
import java.util.function.BiConsumer;
import org.urdb.agent.AgentProcess;
import org.urdb.agent.Command;
import org.urdb.agent.Reply;
import org.urdb.core.DebugException;
import org.urdb.personalities.gdb.binary.ElfFile;

/**
 * What a process has set aside for a new module.
 *
 * @param area where its patches go
 * @param countdown the tick counter's offset from the thread pointer
 * @param wantsAllAtOnce the process cannot ask for a function's patches as it runs
 */
record PatchArea(AgentProcess real, long base, long area, int countdown, boolean wantsAllAtOnce) {
  private static final int CHUNK_ENTRIES = 100_000;

  /** {@code sizes} are those of the area and of the tracer's tables. */
  static PatchArea reserve(ElfFile elf, long base, List<Long> sizes, AgentProcess real) {
    Command command = new Command("module");
    List.of(elf.code(), elf.data())
        .forEach(each -> command.add(base + each.start()).add(base + each.end()));
    sizes.forEach(command::add);
    Reply reply = real.ask(command);
    long area = reply.number();
    if (area == 0) {
      throw new DebugException(
          "The program's code cannot be patched: it is too large, or the system forbids that.");
    }
    int countdown = (int) reply.number();
    boolean isOfFormatOne = !reply.hasMore();
    return new PatchArea(real, base, area, countdown, isOfFormatOne || reply.flag());
  }

  void sendFunctions(List<ElfFile.Range> functions) {
    send(
        "functions",
        functions,
        (command, each) -> command.add(base + each.start()).add(base + each.end()));
  }

  <T> void send(String verb, List<T> entries, BiConsumer<Command, T> adder) {
    for (int start = 0; start < entries.size(); start += CHUNK_ENTRIES) {
      Command command = new Command(verb);
      entries
          .subList(start, Math.min(entries.size(), start + CHUNK_ENTRIES))
          .forEach(entry -> adder.accept(command, entry));
      real.ask(command);
    }
  }
}
