package org.urdb.personalities.gdb;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.urdb.agent.Threads;
import org.urdb.core.DebugException;

/**
 * Speaks gdb's remote protocol on a private socket. gdb connects once, and is shown whichever
 * process the current request is about, so no moment costs it an attach.
 */
final class RemoteStub implements AutoCloseable {
  private static final HexFormat HEX = HexFormat.of();
  private static final String STOPPED = "T05thread:1;";
  private static final String FAILED = "E01";

  /** gdb has its own signal numbers. Those that differ from Linux's and can end a call. */
  private static final Map<Integer, Integer> GDB_SIGNALS = Map.of(7, 10);

  private final ServerSocketChannel listener;
  private final Set<Long> breakpoints = new HashSet<>();
  private volatile Target target;

  RemoteStub(Path socket) {
    try {
      listener =
          ServerSocketChannel.open(StandardProtocolFamily.UNIX)
              .bind(UnixDomainSocketAddress.of(socket));
    } catch (IOException failure) {
      throw new DebugException("Cannot open " + socket + ": " + failure.getMessage(), failure);
    }
    Threads.start(
        "gdb remote stub",
        () -> {
          while (listener.isOpen()) {
            try (SocketChannel gdb = listener.accept()) {
              converse(
                  new BufferedInputStream(Channels.newInputStream(gdb)),
                  Channels.newOutputStream(gdb));
            } catch (IOException ended) {
              // Either gdb will be started again, or we are closing.
            }
          }
        });
  }

  /** The session's thread waits for gdb while it has a target here, so the two never share one. */
  void serve(Target next) {
    target = next;
  }

  private void converse(InputStream in, OutputStream out) throws IOException {
    String acknowledgement = "+";
    for (Optional<RemotePacket> next = RemotePacket.read(in);
        next.isPresent();
        next = RemotePacket.read(in)) {
      out.write(
          (acknowledgement + RemotePacket.framed(answerSafely(next.get()))).getBytes(ISO_8859_1));
      acknowledgement = next.get().name().equals("QStartNoAckMode") ? "" : acknowledgement;
    }
  }

  private String answerSafely(RemotePacket packet) {
    Target current = target;
    try {
      return current == null ? FAILED : answer(packet, current);
    } catch (DebugException failure) {
      return Character.toLowerCase(packet.letter()) == 'c' ? "T02thread:1;" : FAILED;
    }
  }

  private String answer(RemotePacket packet, Target current) {
    return switch (packet.letter()) {
      case '?' -> STOPPED;
      case 'H', 'T' -> "OK";
      case 'g' -> HEX.formatHex(current.registers().forGdb());
      case 'G' -> {
        current.setRegisters(packet.bytes(0));
        yield "OK";
      }
      case 'm' -> {
        byte[] bytes = current.read(packet.number(0), (int) packet.number(1));
        yield bytes.length == 0 ? FAILED : HEX.formatHex(bytes);
      }
      case 'M' -> current.write(packet.number(0), packet.bytes(2)) ? "OK" : FAILED;
      case 'Z', 'z' -> {
        breakpoints.add(packet.number(1));
        yield "OK";
      }
      case 'c', 'C' -> call(current);
      case 'q', 'Q' -> query(packet, current);
      default -> "";
    };
  }

  /**
   * A call returns to a breakpoint on the stack, which cannot be run, so a fault stands in for it.
   */
  private String call(Target current) {
    int signal = current.call();
    boolean returned = breakpoints.contains(current.registers().pc());
    breakpoints.clear();
    if (!returned) {
      current.noteCutShortBy(signal);
    }
    return returned
        ? STOPPED + "swbreak:;"
        : "T" + HEX.toHexDigits(GDB_SIGNALS.getOrDefault(signal, signal).byteValue()) + "thread:1;";
  }

  private static String query(RemotePacket packet, Target current) {
    return switch (packet.name()) {
      case "qSupported" ->
          "PacketSize=%x;QStartNoAckMode+;swbreak+;qXfer:auxv:read+"
              .formatted(RemotePacket.LONGEST);
      case "QStartNoAckMode", "qSymbol" -> "OK";
      case "qAttached" -> "1";
      case "qC" -> "QC1";
      case "qfThreadInfo" -> "m1";
      case "qsThreadInfo" -> "l";
      case "qXfer" ->
          "l" + (packet.number(4) == 0 ? RemotePacket.escaped(current.auxiliaryVector()) : "");
      case "qGetTLSAddr" ->
          current.threadLocal(packet.number(3), packet.number(2)).stream()
              .mapToObj(Long::toHexString)
              .findFirst()
              .orElse(FAILED);
      default -> "";
    };
  }

  @Override
  public void close() {
    try {
      listener.close();
    } catch (IOException alreadyBroken) {
      // Closing was all that was left to do.
    }
  }
}
