package org.urdb.agent;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedSelectorException;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.util.function.BooleanSupplier;
import org.urdb.core.DebugException;
import org.urdb.core.ProcessLost;
import org.urdb.core.WouldWait;

/**
 * A connection to one process: lines out, lines in. Throws {@link ProcessLost} once it has ended.
 */
final class AgentChannel implements AutoCloseable {
  /** The size of the agent's input buffer. */
  private static final int LINE_LIMIT = 32 << 20;

  private static final long POLL_MILLIS = 20;

  private final SocketChannel socket;
  private final Selector selector;
  private final SelectionKey key;
  private final byte[] buffer = new byte[1 << 14];
  private final ByteBuffer received = ByteBuffer.wrap(buffer).flip();

  AgentChannel(SocketChannel socket) throws IOException {
    this.socket = socket;
    selector = Selector.open();
    key = socket.configureBlocking(false).register(selector, SelectionKey.OP_READ);
  }

  synchronized void send(String line) {
    if (line.length() >= LINE_LIMIT) {
      throw new DebugException("That is too much to pass to the program at once.");
    }
    ByteBuffer bytes = ByteBuffer.wrap((line + "\n").getBytes(US_ASCII));
    try {
      while (bytes.hasRemaining()) {
        if (socket.write(bytes) == 0) {
          key.interestOps(SelectionKey.OP_WRITE);
          selector.select(ready -> {}, POLL_MILLIS);
          key.interestOps(SelectionKey.OP_READ);
        }
      }
    } catch (IOException | IllegalStateException gone) {
      throw new ProcessLost();
    }
  }

  Reply receive() {
    return receive(() -> {}, () -> false);
  }

  /**
   * Calls {@code whileWaiting} every few milliseconds until the line has come. The connection alone
   * may not show that the process has ended, since a child of it can hold the other end open.
   */
  Reply receive(Runnable whileWaiting, BooleanSupplier hasEnded) {
    StringBuilder line = new StringBuilder();
    try {
      while (true) {
        if (takeUpToNewline(line)) {
          if (!line.isEmpty() && line.charAt(0) == '!') {
            throw new WouldWait(new Reply(line.substring(1)).text());
          }
          return new Reply(line.toString());
        }
        if (selector.select(ready -> {}, POLL_MILLIS) == 0) {
          whileWaiting.run();
        }
        boolean ended = hasEnded.getAsBoolean();
        int count = socket.read(received.clear());
        received.flip();
        if (count < 0 || (count == 0 && ended)) {
          throw new ProcessLost();
        }
      }
    } catch (IOException | ClosedSelectorException gone) {
      throw new ProcessLost();
    }
  }

  /** Returns whether the line is complete. */
  private boolean takeUpToNewline(StringBuilder line) {
    int start = received.position();
    String text = new String(buffer, start, received.remaining(), US_ASCII);
    int end = text.indexOf('\n');
    line.append(end < 0 ? text : text.substring(0, end));
    received.position(end < 0 ? received.limit() : start + end + 1);
    return end >= 0;
  }

  void cutWaitShort() {
    selector.wakeup();
  }

  /** For a time when no answer is due. */
  boolean isHungUp() {
    try {
      return !received.hasRemaining() && socket.read(ByteBuffer.allocate(1)) < 0;
    } catch (IOException gone) {
      return true;
    }
  }

  @Override
  public void close() {
    try (socket) {
      selector.close();
    } catch (IOException alreadyBroken) {
      // Closing was all that was left to do.
    }
  }
}
