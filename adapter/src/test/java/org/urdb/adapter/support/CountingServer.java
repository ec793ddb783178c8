package org.urdb.adapter.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import org.urdb.agent.Threads;

/** A loopback server that counts its requests, and answers each differently. */
public final class CountingServer implements AutoCloseable {
  private final ServerSocket listener = new ServerSocket(0, 0, InetAddress.getLoopbackAddress());
  private final AtomicInteger requests = new AtomicInteger();

  public CountingServer() throws IOException {
    Threads.start(
        "server",
        () -> {
          while (!listener.isClosed()) {
            try (Socket client = listener.accept()) {
              requests.incrementAndGet();
              new BufferedReader(new InputStreamReader(client.getInputStream(), UTF_8)).readLine();
              client.getOutputStream().write((UUID.randomUUID() + "\n").getBytes(UTF_8));
            } catch (IOException closed) {
              // The test is over.
            }
          }
        });
  }

  public String port() {
    return Integer.toString(listener.getLocalPort());
  }

  public int requests() {
    return requests.get();
  }

  @Override
  public void close() throws IOException {
    listener.close();
  }
}
