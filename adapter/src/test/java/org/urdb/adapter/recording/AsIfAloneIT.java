package org.urdb.adapter.recording;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.urdb.adapter.support.Debuggee;
import org.urdb.adapter.support.Programs;
import org.urdb.adapter.support.Recordings;
import org.urdb.adapter.support.Recordings.Ended;
import org.urdb.agent.Ptys;
import org.urdb.agent.Threads;
import org.urdb.agent.Trees;

/**
 * Under {@code urdb record} a program finds what it finds in a plain run, and ends the same way.
 */
class AsIfAloneIT {
  private static final Path SOURCE = Programs.source("recordings/surroundings.py");

  /** Unlike a shell, it tells a death by a signal from a status. */
  private static final String PRINTS_STATUS =
      "import subprocess, sys; print(subprocess.call(sys.argv[1:]))";

  @TempDir Path folder;
  @TempDir Path elsewhere;

  private Path file() {
    return elsewhere.resolve("run.urdb");
  }

  private List<String> recording(Object... words) {
    return Recordings.command(file(), words);
  }

  private Ended inShell(String script, List<String> command) {
    return Recordings.run(
        Stream.concat(Stream.of("sh", "-c", script, "sh"), command.stream()).toList(), folder);
  }

  @Test
  void itsInputOutputErrorAndSurroundingsAreItsOwn() throws IOException {
    String script =
        "trap '' HUP; echo typed | \"$@\" -- -o '' \"$(printf 'caf\\351')\" 3>third; echo status $?; cat third";
    List<String> command = List.of("/usr/bin/python3", SOURCE.toString(), "describe");
    Ended plain = inShell(script, command);
    assertThat(plain.output()).contains("status 7", "third", "hangups 1", "caf\\udce9");
    assertThat(inShell(script, recording(command.toArray()))).isEqualTo(plain);
    assertThat(Files.getPosixFilePermissions(file()))
        .isEqualTo(PosixFilePermissions.fromString("rw-------"));
    assertThat(Files.size(file())).isLessThan(20_000_000);
  }

  @Test
  void aCompiledProgramKeepsItsNameAndDiesOfItsSignalAndNeedsNoGdb() throws IOException {
    Files.writeString(
        folder.resolve("name.c"),
        """
        #include <signal.h>
        #include <stdio.h>
        int main(int count, char **words) {
          fprintf(stderr, "%s %d\\n", words[0], count);
          raise(SIGUSR1);
        }
        """);
    Programs.shell(
        folder,
        """
        cc -g -o name name.c; mkdir tools
        for tool in /usr/bin/*; do case $tool in *gdb*) ;; *) set -- "$@" "$tool" ;; esac; done
        ln -s "$@" tools
        """);
    String script = "PATH=$PWD/tools /usr/bin/python3 -c '" + PRINTS_STATUS + "' \"$@\"";
    Ended plain = inShell(script, List.of("./name"));
    assertThat(plain).isEqualTo(new Ended(0, "-10\n", "./name 1\n"));
    assertThat(inShell(script, recording("./name"))).isEqualTo(plain);
    assertThat(Files.size(file())).isLessThan(5_000_000);
    // JUnit would warn of each link.
    Trees.remove(folder.resolve("tools"));
  }

  @Test
  void onATerminalItHasThatAndCtrlCEndsItAndIsKept() throws IOException {
    Process terminal = Ptys.start(recording(SOURCE, "hang"), System.getenv());
    BufferedReader screen = terminal.inputReader(UTF_8);
    assertThat(screen.readLine()).isEqualTo("ready");
    ProcessHandle program =
        ProcessHandle.of(terminal.pid())
            .orElseThrow()
            .descendants()
            .filter(AsIfAloneIT::isProgram)
            .findFirst()
            .orElseThrow();
    assertThat(Files.readSymbolicLink(Path.of("/proc/" + program.pid() + "/fd/0")))
        .isEqualTo(Files.readSymbolicLink(Path.of("/proc/" + terminal.pid() + "/fd/0")));
    terminal.getOutputStream().write(3);
    terminal.getOutputStream().flush();
    assertThat(screen.lines().collect(Collectors.joining("\n")))
        .containsOnlyOnce("KeyboardInterrupt")
        .contains(file().toString(), "executable code", "memory, environment and input");
    assertHoldsHang("exception");
  }

  /** Its checkpoints have no standard error. */
  private static boolean isProgram(ProcessHandle process) {
    return process.info().command().orElse("").contains("python")
        && Files.exists(Path.of("/proc/" + process.pid() + "/fd/2"));
  }

  private void assertHoldsHang(String reason) {
    try (Debuggee debuggee = Recordings.open(file(), SOURCE)) {
      assertThat(debuggee.start()).isEqualTo(reason);
      debuggee.assertAt("hangs");
      assertThat(debuggee.value("rounds")).isEqualTo("42");
    }
  }

  /** In a process group of its own, whose id is its pid. */
  private Process startUntilReady(String behaviour) throws IOException {
    List<String> command = new ArrayList<>(List.of("setsid"));
    command.addAll(recording(SOURCE, behaviour));
    Process process = new ProcessBuilder(command).start();
    assertThat(process.inputReader(UTF_8).readLine()).isEqualTo("ready");
    return process;
  }

  private void send(String signal, long target) {
    Programs.shell(folder, "/bin/kill -s $1 -- $2", signal, target);
  }

  @Test
  void aSignalComesOnceWhetherItIsForUsOrForTheGroup() throws IOException {
    Process process = startUntilReady("count_signals");
    for (long target : List.of(process.pid(), -process.pid(), process.pid())) {
      send("39", target);
      assertThat(process.inputReader(UTF_8).readLine()).isEqualTo("got one");
    }
    send("USR2", process.pid());
    assertThat(process.inputReader(UTF_8).lines()).containsExactly("pending 0");
    assertThat(Recordings.await(process).status()).isEqualTo(7);
  }

  @Test
  void sigtermEndsItAsItWouldAndIsKept() throws IOException {
    Process process = startUntilReady("hang");
    send("TERM", process.pid());
    assertThat(Recordings.await(process)).isEqualTo(new Ended(128 + 15, "", ""));
    assertHoldsHang("exception");
  }

  @Test
  void ctrlCEndsOneThatWouldWaitForItsThreads() throws IOException {
    Process process = startUntilReady("hang_with_thread");
    send("INT", -process.pid());
    assertThat(Recordings.await(process).error()).contains("ran on after SIGINT");
    assertHoldsHang("exception");
  }

  @Test
  void oneThatTakesCtrlCGoesOnUntilItComesAgain() throws IOException {
    Process process = startUntilReady("ignore_interrupts");
    send("INT", process.pid());
    assertThat(process.inputReader(UTF_8).readLine()).isEqualTo("going on");
    while (Threads.await(process.onExit(), Duration.ofMillis(500)).isEmpty()) {
      Recordings.run(List.of("/bin/kill", "-s", "INT", Long.toString(process.pid())), folder);
    }
    assertThat(process.exitValue()).isEqualTo(128 + 2);
    assertThat(Recording.isOne(file())).isTrue();
  }

  @Test
  void pythonDiesOfAnUncaughtInterruptAsItDoesAlone() throws IOException {
    Files.writeString(folder.resolve("stop.py"), "raise KeyboardInterrupt\n");
    String script = "/usr/bin/python3 -c '" + PRINTS_STATUS + "' \"$@\"";
    Ended plain = inShell(script, List.of("/usr/bin/python3", "stop.py"));
    assertThat(plain.output()).isEqualTo("-2\n");
    assertThat(inShell(script, recording("/usr/bin/python3", "stop.py"))).isEqualTo(plain);
  }

  @Test
  void aTimeLimitEndsItAndIsKept() {
    Ended ended =
        Recordings.record(file(), folder, "--time-limit", 6, "/usr/bin/python3", SOURCE, "hang");
    assertThat(ended.status()).isEqualTo(124);
    assertThat(ended.error()).contains("time limit");
    assertHoldsHang("exit");
  }

  @Test
  void oneThatIsKilledLeavesItsPastUpToItsLastCall() {
    assertThat(Recordings.record(file(), folder, SOURCE, "be_killed").status()).isEqualTo(128 + 9);
    try (Debuggee debuggee = Recordings.open(file(), SOURCE)) {
      debuggee.start();
      debuggee.assertAt("killed");
      assertThat(debuggee.value("reason")).isEqualTo("'memory'");
      assertThat(debuggee.stop().get("text").asText()).contains("killed by SIGKILL");
    }
  }

  @Test
  void aDaemonThatItLeavesRunsOn() {
    long pid =
        Long.parseLong(Recordings.record(file(), folder, SOURCE, "leave_daemon").output().strip());
    ProcessHandle daemon = ProcessHandle.of(pid).orElseThrow();
    assertThat(daemon.info().commandLine().orElse("")).endsWith("sleep 600");
    daemon.destroyForcibly();
  }

  @Test
  void withNoneOfTheUsersCodeItStillRunsAndSaysSo() {
    Ended ended = Recordings.record(file(), folder, "sh", "-c", "echo ran; exit 3");
    assertThat(ended.status()).isEqualTo(3);
    assertThat(ended.output()).isEqualTo("ran\n");
    assertThat(ended.error()).contains("There is no recording", "without reaching your code");
    assertThat(elsewhere).isEmptyDirectory();
  }

  @Test
  void badInputIsRefusedBeforeAnythingRuns() throws IOException {
    Path precious = Files.writeString(folder.resolve("notes"), "mine");
    Map.of(
            Recordings.command(precious, "touch", "ran"), "is no recording",
            Recordings.command(folder.resolve("none/run.urdb"), "touch", "ran"), "no such folder",
            recording("--until-failure", 0, "touch", "ran"), "--until-failure",
            recording("no-such-program"), "no such command")
        .forEach(
            (command, cause) -> {
              Ended refused = Recordings.run(command, folder);
              assertThat(refused.status()).isEqualTo(125);
              assertThat(refused.error()).contains(cause);
            });
    assertThat(folder.toFile().list()).containsExactly("notes");
    assertThat(precious).hasContent("mine");
  }
}
