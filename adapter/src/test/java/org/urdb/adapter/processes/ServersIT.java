package org.urdb.adapter.processes;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.urdb.adapter.support.DapClient;
import org.urdb.adapter.support.Debuggee;
import org.urdb.adapter.support.Programs;

/** Programs that start their real work in other processes by themselves. */
class ServersIT {
  private static final String PYTHON = "/usr/bin/python3";

  @Test
  void flaskWithItsReloader() throws IOException {
    int port = freePort();
    try (Debuggee debuggee =
        Debuggee.launch(
            "processes/reloading.py", "runtimeExecutable", PYTHON, "args", List.of("" + port))) {
      serveTwoRequests(debuggee, "Debugger is active", port);
    }
  }

  @Test
  void djangosRunserver(@TempDir Path folder) throws IOException {
    Programs.shell(folder, PYTHON + " -m django startproject shop .");
    Path urls = folder.resolve("shop/urls.py");
    Files.copy(
        Programs.source("processes/django_urls.py"), urls, StandardCopyOption.REPLACE_EXISTING);
    int port = freePort();
    try (Debuggee debuggee =
        Debuggee.of(urls.toString())
            .launching(
                "program",
                PYTHON,
                "args",
                List.of("manage.py", "runserver", "127.0.0.1:" + port),
                "cwd",
                folder.toString())) {
      serveTwoRequests(debuggee, "Starting development server", port);
    }
  }

  private static void serveTwoRequests(Debuggee debuggee, String greeting, int port)
      throws IOException {
    debuggee.breakAt("answers");
    debuggee.client.ask("configurationDone");
    debuggee.client.awaitPrinted("stdout", greeting);
    try (Socket first = request(port, 4)) {
      assertThat(debuggee.awaitStop()).isEqualTo("breakpoint");
      debuggee.move("stepBack");
      debuggee.assertAt("net");
      debuggee.move("continue");
      debuggee.begin("continue");
      assertThat(new String(first.getInputStream().readAllBytes(), US_ASCII)).endsWith("\n18");
    }
    try (Socket second = request(port, 10)) {
      assertThat(debuggee.awaitStop()).isEqualTo("breakpoint");
      assertThat(debuggee.value("net")).isEqualTo("30");
      assertThat(debuggee.move("reverseContinue")).isEqualTo("breakpoint");
      assertThat(debuggee.value("net")).isEqualTo("12");
      debuggee.breakAt();
      debuggee.begin("continue");
      assertThat(new String(second.getInputStream().readAllBytes(), US_ASCII)).endsWith("\n45");
    }
  }

  /** Django says that it is starting a moment before it listens. */
  private static Socket request(int port, int amount) throws IOException {
    for (long deadline = System.nanoTime() + 60_000_000_000L; ; Thread.onSpinWait()) {
      try {
        Socket socket = new Socket(InetAddress.getLoopbackAddress(), port);
        socket.setSoTimeout(60_000);
        socket
            .getOutputStream()
            .write(("GET /" + amount + " HTTP/1.0\r\nHost: localhost\r\n\r\n").getBytes(US_ASCII));
        return socket;
      } catch (ConnectException notYet) {
        assertThat(System.nanoTime()).as("the server listens in time").isLessThan(deadline);
      }
    }
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  /** Open MPI listens on every address, so it gets a network that has only loopback. */
  @Test
  void eachRankOfMpiGoesBackOverACollectiveCall() throws IOException, InterruptedException {
    List<String> apart =
        List.of(
            "unshare",
            "--net",
            "--map-root-user",
            "sh",
            "-c",
            "ip link set lo up && exec \"$@\"",
            "sh");
    assumeTrue(
        new ProcessBuilder(apart).start().waitFor() == 0,
        "This user cannot make network namespaces");
    Path source = Programs.source("processes/reduce.c");
    List<String> adapter = Stream.concat(apart.stream(), Programs.urdb("dap").stream()).toList();
    String program = Programs.builtBy("mpicc", source).toString();
    List<String> arguments = List.of("--allow-run-as-root", "--oversubscribe", "-np", "2", program);
    try (Debuggee debuggee =
        new Debuggee(source, new DapClient(adapter, true))
            .launching("program", "mpirun", "args", arguments)) {
      assertThat(debuggee.start()).as(debuggee.output()).isEqualTo("exit");
      debuggee.breakAt("prints");
      Set<String> ranks = new HashSet<>();
      while (debuggee.move("reverseContinue").equals("breakpoint")) {
        ranks.add(debuggee.value("rank"));
        assertThat(debuggee.output())
            .contains(
                "rank %s has %s of %s"
                    .formatted(
                        debuggee.value("rank"), debuggee.value("own"), debuggee.value("sum")));
        debuggee.move("stepBack");
        debuggee.assertAt("reduces");
        assertThat(debuggee.value("sum")).isEqualTo("0");
        debuggee.move("undo");
      }
      assertThat(ranks).as(debuggee.console()).containsExactlyInAnyOrder("0", "1");
    }
  }
}
