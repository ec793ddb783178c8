package org.urdb.adapter.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import org.urdb.agent.Terminal;
import org.urdb.agent.Threads;
import org.urdb.core.DebugException;
import org.urdb.core.ProcessLost;

/** Our side of stand_in.c, the process that the user's shell knows as {@code urdb record}. */
final class StandIn {
  /**
   * @param wasForGroup if so, the program has got it too
   */
  record Signal(int number, boolean wasForGroup) {}

  /**
   * @param signal the one to die of, or zero
   */
  record Ending(int status, int signal) {
    static Ending by(int signal) {
      return new Ending(128 + signal, signal);
    }
  }

  private final Queue<Signal> signals = new ConcurrentLinkedQueue<>();

  /** Our input is a socket to it. */
  private final OutputStream requests = new FileOutputStream(FileDescriptor.in);

  StandIn() {
    if (!Boolean.getBoolean("urdb.standIn")) {
      throw new DebugException("record must be the first word after urdb.");
    }
    Threads.start("signals", this::listen);
  }

  private void listen() {
    try {
      for (byte[] news = new byte[2]; System.in.readNBytes(news, 0, 2) == 2; ) {
        signals.add(new Signal(news[0], news[1] != 0));
      }
    } catch (IOException gone) {
      // The stand-in has gone, and its parent-death signal will end us.
    }
  }

  /** The earliest that it has got, and of which we have not been told. */
  Optional<Signal> nextSignal() {
    return Optional.ofNullable(signals.poll());
  }

  /** The user's own, with whatever the shell has made of input, output and error. */
  Terminal terminal() {
    return new Terminal() {
      @Override
      public boolean takesInput() {
        return true;
      }

      @Override
      public void start(List<String> keeperAndFolder) {
        send("k" + String.join("\0", keeperAndFolder));
      }

      @Override
      public void drain(Consumer<String> print) {}

      @Override
      public void close() {}
    };
  }

  /** It ends us, and then itself in that way. */
  void end(Ending how) {
    send("e" + (how.signal() != 0 ? how.signal() : how.status() << 8));
  }

  private void send(String request) {
    try {
      requests.write((request + "\0").getBytes(UTF_8));
    } catch (IOException gone) {
      throw new ProcessLost();
    }
  }
}
