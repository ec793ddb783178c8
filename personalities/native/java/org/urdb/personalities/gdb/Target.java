package org.urdb.personalities.gdb;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.urdb.agent.AgentProcess;
import org.urdb.agent.Command;
import org.urdb.agent.Reply;
import org.urdb.agent.Signals;
import org.urdb.core.WouldWait;
import org.urdb.personalities.Outside;
import org.urdb.personalities.Overdue;

/**
 * One thread of a halted process, as gdb sees it. Unless this is an edit, the first write or call
 * switches to a copy, so the process stays as it was.
 */
final class Target implements AutoCloseable {
  private static final int PAGE = 4096;

  private final AgentProcess subject;
  private final long thread;
  private final boolean edits;
  private final Map<Long, byte[]> pages = new HashMap<>();
  private AgentProcess copy;
  private Registers registers;
  private boolean touched;
  private int cutShortBy;
  private String wouldWait;
  private Outside outside = Outside.UNTOUCHED;

  Target(AgentProcess subject, long thread, boolean edits) {
    this.subject = subject;
    this.thread = thread;
    this.edits = edits;
  }

  long thread() {
    return thread;
  }

  boolean wasTouched() {
    return touched;
  }

  /** Returns as many of the bytes as can be read. */
  byte[] read(long address, int size) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    while (bytes.size() < size) {
      long at = address + bytes.size();
      byte[] page = pageAt(at & -PAGE);
      if (page.length == 0) {
        break;
      }
      int offset = (int) (at & (PAGE - 1));
      bytes.write(page, offset, Math.min(PAGE - offset, size - bytes.size()));
    }
    return bytes.toByteArray();
  }

  /** One that is not known to be as it was then is not kept, so that each use of it is noted. */
  private byte[] pageAt(long start) {
    if (pages.containsKey(start)) {
      return pages.get(start);
    }
    Reply reply = process().ask(new Command("read-page").add(start));
    byte[] page = reply.bytes();
    Outside doubt = Outside.from(reply);
    outside = outside.orGraver(doubt);
    if (doubt.contact() == Outside.Contact.NONE) {
      pages.put(start, page);
    }
    return page;
  }

  boolean write(long address, byte[] bytes) {
    return touch().ask(new Command("write").add(address).add(bytes.length).add(bytes)).flag();
  }

  Registers registers() {
    if (registers == null) {
      Reply reply = process().ask(new Command("registers").add(thread));
      registers = new Registers(reply.bytes(), reply.number());
    }
    return registers;
  }

  void setRegisters(byte[] packet) {
    registers().load(packet);
    touch();
  }

  /** Runs from the registers as gdb has set them, and returns the signal that stopped that. */
  int call() {
    try {
      return callInProcess();
    } catch (WouldWait refusal) {
      wouldWait = refusal.getMessage();
      throw refusal;
    }
  }

  private int callInProcess() {
    AgentProcess process = touch();
    Reply reply =
        process.ask(
            new Command("call").add(registers().forAgent()).add(thread),
            new Overdue(process, !edits));
    registers = new Registers(reply.bytes(), registers.threadPointer());
    int signal = (int) reply.number();
    outside = outside.orGraver(Outside.from(reply));
    return signal;
  }

  boolean wouldWait() {
    return wouldWait != null;
  }

  void noteCutShortBy(int signal) {
    cutShortBy = signal;
  }

  /** Why a call did not return, if one did not. Each version of gdb words that in its own way. */
  Optional<String> callFailure() {
    if (wouldWait != null) {
      return Optional.of(wouldWait);
    }
    return Optional.of(cutShortBy)
        .filter(signal -> signal != 0)
        .map(
            signal ->
                signal == Signals.INTERRUPT
                    ? "The call took too long."
                    : "The call crashed with " + Signals.describe(signal).name() + ".");
  }

  /** What has been wanted of the world since this was last asked. */
  Outside takeOutside() {
    Outside wanted = outside;
    outside = Outside.UNTOUCHED;
    return wanted;
  }

  /** The address of a thread-local variable in the module with this entry in the loader's list. */
  OptionalLong threadLocal(long linkMap, long offset) {
    long base =
        ByteBuffer.wrap(Arrays.copyOf(read(linkMap, Long.BYTES), Long.BYTES))
            .order(ByteOrder.LITTLE_ENDIAN)
            .getLong();
    return Modules.loadedIn(process(), thread).stream()
        .filter(module -> module.base() == base && module.localsBelow() != 0)
        .mapToLong(module -> registers().threadPointer() - module.localsBelow() + offset)
        .findFirst();
  }

  /** A digest of which libraries are loaded, and where. */
  long libraries() {
    return process().ask(new Command("libraries")).number();
  }

  byte[] auxiliaryVector() {
    return process().ask(new Command("auxv")).bytes();
  }

  private AgentProcess process() {
    return copy == null ? subject : copy;
  }

  private AgentProcess touch() {
    if (!edits && copy == null) {
      copy = subject.fork();
    }
    touched = true;
    pages.clear();
    return process();
  }

  @Override
  public void close() {
    if (copy != null) {
      copy.close();
    } else if (touched) {
      subject.ask(new Command("set-registers").add(thread).add(registers().forAgent()));
    }
  }
}
