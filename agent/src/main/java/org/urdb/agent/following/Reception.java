package org.urdb.agent.following;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.urdb.agent.Keeper;
import org.urdb.agent.SessionFolder;
import org.urdb.agent.Start;
import org.urdb.agent.Threads;
import org.urdb.core.DebugException;

/**
 * Accepts connections from the program's processes, which ask whether they are to be debugged, or
 * report their first halt. Each is served on a thread of its own.
 */
public final class Reception implements AutoCloseable {
  /** Decides which of those processes are debugged. */
  public interface Policy {
    /** Whether any personality can debug this executable. If not, it is never asked about again. */
    boolean isOfInterest(Invocation invocation);

    /** How the program is to be started afresh under a tracer, if it is to be. */
    Optional<Start> claim(Invocation invocation);

    /** A process with the agent in it has come to its first halt. */
    void receive(Keeper.Arrival arrival);
  }

  private interface Handler {
    void handle(SocketChannel caller) throws IOException;
  }

  /** Many processes may start at once. */
  private static final int BACKLOG = 1024;

  private final List<ServerSocketChannel> listeners = new CopyOnWriteArrayList<>();
  private final SessionFolder folder;
  private final Keeper keeper;
  private final Policy policy;

  public Reception(SessionFolder folder, Keeper keeper, Policy policy) {
    this.folder = folder;
    this.keeper = keeper;
    this.policy = policy;
    listen("starts", this::answer);
    listen("socket-arrivals", caller -> policy.receive(keeper.receive(caller)));
  }

  private void answer(SocketChannel caller) throws IOException {
    try (caller) {
      Invocation.Question question =
          Invocation.read(Channels.newInputStream(caller).readAllBytes());
      Invocation invocation = question.invocation();
      if (!keeper.isAncestorOf(invocation.pid()) || isTraced(invocation.pid())) {
        return;
      }
      if (!policy.isOfInterest(invocation)) {
        folder.write(question.marker().getFileName().toString(), "");
        return;
      }
      Optional<Start> start = policy.claim(invocation);
      if (start.isPresent()) {
        Channels.newOutputStream(caller).write(invocation.answer(start.get()));
      }
    }
  }

  private static boolean isTraced(long pid) throws IOException {
    byte[] status = Files.readAllBytes(Path.of("/proc/" + pid + "/status"));
    return !new String(status, ISO_8859_1).contains("\nTracerPid:\t0\n");
  }

  private void listen(String name, Handler handler) {
    Path socket = folder.path().resolve(name);
    ServerSocketChannel listener;
    try {
      listener =
          ServerSocketChannel.open(StandardProtocolFamily.UNIX)
              .bind(UnixDomainSocketAddress.of(socket), BACKLOG);
    } catch (IOException failure) {
      throw new DebugException("Cannot open " + socket + ": " + failure.getMessage(), failure);
    }
    listeners.add(listener);
    Threads.start(
        name,
        () -> {
          try {
            while (true) {
              SocketChannel caller = listener.accept();
              Threads.start("new process", () -> serve(handler, caller));
            }
          } catch (IOException closed) {
            // The run is over.
          }
        });
  }

  private static void serve(Handler handler, SocketChannel caller) {
    try {
      handler.handle(caller);
    } catch (IOException | DebugException | InvalidPathException gone) {
      // The process has ended, or the run has. With no answer, one that lives runs on undebugged.
    }
  }

  @Override
  public void close() {
    for (ServerSocketChannel listener : listeners) {
      try {
        listener.close();
      } catch (IOException alreadyBroken) {
        // Closing was all that was left to do.
      }
    }
  }
}
