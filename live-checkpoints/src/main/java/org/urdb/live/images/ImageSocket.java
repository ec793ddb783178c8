package org.urdb.live.images;

import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.urdb.agent.Reasons;
import org.urdb.agent.SessionFolder;
import org.urdb.core.DebugException;
import org.urdb.core.ProcessLost;
import org.urdb.live.pack.Layout;

/**
 * A socket to a process that shows or takes an image. It throws {@link ProcessLost} once that has
 * gone.
 */
final class ImageSocket implements AutoCloseable {
  private static final AtomicLong COUNT = new AtomicLong();
  private static final long POLL_MILLIS = 50;

  private final SocketChannel socket;

  private ImageSocket(SocketChannel socket) {
    this.socket = socket;
  }

  /** {@code caller} has a process call at the path, and returns whether that is still expected. */
  static ImageSocket accept(SessionFolder folder, Function<Path, BooleanSupplier> caller) {
    Path path = folder.path().resolve("image-" + COUNT.incrementAndGet());
    try (ServerSocketChannel listener = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
        Selector calls = Selector.open()) {
      listener.bind(UnixDomainSocketAddress.of(path));
      listener.configureBlocking(false).register(calls, SelectionKey.OP_ACCEPT);
      BooleanSupplier isExpected = caller.apply(path);
      SocketChannel socket;
      while ((socket = listener.accept()) == null) {
        if (calls.select(ready -> {}, POLL_MILLIS) == 0 && !isExpected.getAsBoolean()) {
          throw new ProcessLost();
        }
      }
      return new ImageSocket(socket);
    } catch (IOException failure) {
      throw new DebugException("Cannot open " + path + ": " + Reasons.of(failure) + ".", failure);
    } finally {
      path.toFile().delete();
    }
  }

  void send(long... words) {
    ByteBuffer bytes = Layout.buffer(words.length * Long.BYTES);
    bytes.asLongBuffer().put(words);
    send(bytes);
  }

  void send(ByteBuffer bytes) {
    try {
      while (bytes.hasRemaining()) {
        socket.write(bytes);
      }
    } catch (IOException gone) {
      throw new ProcessLost();
    }
  }

  long[] receive(int count) {
    ByteBuffer bytes = Layout.buffer(count * Long.BYTES);
    fill(bytes);
    long[] words = new long[count];
    bytes.flip().asLongBuffer().get(words);
    return words;
  }

  void fill(ByteBuffer room) {
    try {
      while (room.hasRemaining()) {
        if (socket.read(room) < 0) {
          throw new ProcessLost();
        }
      }
    } catch (IOException gone) {
      throw new ProcessLost();
    }
  }

  @Override
  public void close() {
    try {
      socket.close();
    } catch (IOException alreadyBroken) {
      // Closing was all that was left to do.
    }
  }
}
