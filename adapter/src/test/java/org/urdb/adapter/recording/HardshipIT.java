package org.urdb.adapter.recording;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardWatchEventKinds;
import java.nio.file.WatchService;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.urdb.adapter.support.DapClient;
import org.urdb.adapter.support.Debuggee;
import org.urdb.adapter.support.Programs;
import org.urdb.adapter.support.Recordings;
import org.urdb.adapter.support.Recordings.Ended;
import org.urdb.agent.Threads;

/** A recording is whole or not there, whatever befalls it, and the program comes to no harm. */
class HardshipIT {
  private static final Path HOARD = Programs.source("recordings/hoard.py");
  private static final int KILLS = Integer.getInteger("urdb.kills", 6);

  @TempDir Path folder;
  @TempDir Path temporary;

  private Path file() {
    return folder.resolve("run.urdb");
  }

  private List<String> apart(List<String> command) {
    return Stream.concat(Stream.of("setsid", "env", "TMPDIR=" + temporary), command.stream())
        .toList();
  }

  /** All that were started with our TMPDIR, whoever their parents are by now. */
  private List<ProcessHandle> ours() {
    return ProcessHandle.allProcesses()
        .filter(
            each -> {
              try {
                return Files.readString(Path.of("/proc/" + each.pid() + "/environ"), ISO_8859_1)
                    .contains("TMPDIR=" + temporary + "\0");
              } catch (IOException gone) {
                return false;
              }
            })
        .toList();
  }

  private void assertNothingIsLeftButAWholeFile() {
    for (List<ProcessHandle> left = ours(); !left.isEmpty(); left = ours()) {
      DapClient.awaitEnd(left);
    }
    assertThat(folder.toFile().list()).isSubsetOf("run.urdb");
    if (Files.exists(file())) {
      new Recording(file()).close();
    }
  }

  /** Every other kill comes once the draft is there. They hit us, our group, and Java in turn. */
  @Test
  @Timeout(value = 1, unit = TimeUnit.HOURS)
  void killingTheRecorderLeavesNoProcessAndNoHalfFile() throws IOException {
    Random random = new Random(1);
    for (int kill = 0; kill < KILLS; kill++) {
      try (WatchService news = watchFolder()) {
        Process recorder =
            new ProcessBuilder(apart(Recordings.command(file(), "/usr/bin/python3", HOARD)))
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        if (kill % 2 == 0) {
          awaitDraft(news);
        }
        Threads.await(
            recorder.onExit(), Duration.ofMillis(random.nextInt(kill % 2 == 0 ? 200 : 2000)));
        long java =
            recorder
                .children()
                .filter(each -> each.info().command().orElse("").endsWith("/java"))
                .mapToLong(ProcessHandle::pid)
                .findAny()
                .orElse(recorder.pid());
        long victim = List.of(recorder.pid(), -recorder.pid(), java).get(kill % 3);
        if (recorder.isAlive()) {
          Recordings.run(List.of("/bin/kill", "-9", "--", Long.toString(victim)), folder);
        }
        recorder.onExit().join();
      }
      assertNothingIsLeftButAWholeFile();
    }
  }

  private WatchService watchFolder() throws IOException {
    WatchService news = folder.getFileSystem().newWatchService();
    folder.register(news, StandardWatchEventKinds.ENTRY_CREATE);
    return news;
  }

  private static void awaitDraft(WatchService news) {
    try {
      assertThat(news.poll(1, TimeUnit.MINUTES)).isNotNull();
    } catch (InterruptedException interrupted) {
      throw new AssertionError(interrupted);
    }
  }

  @Test
  void killingASaveLeavesTheEarlierOne() throws IOException {
    try (Debuggee debuggee =
        new Debuggee(HOARD, new DapClient(apart(Programs.urdb("dap")), true))) {
      debuggee.launching("stopOnEntry", true).start();
      debuggee.client.ask("saveSession", "path", file().toString());
      debuggee.move("continue");
      try (WatchService news = watchFolder()) {
        debuggee.client.send("saveSession", "path", file().toString());
        awaitDraft(news);
      }
      debuggee.client.process().destroyForcibly();
      assertNothingIsLeftButAWholeFile();
      assertThat(file()).exists();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"the log's limit", "the recording's disk", "the log's disk"})
  void withNoRoomTheProgramRunsOnAndTheFileSaysWhatItHolds(String shortage) {
    List<String> command = new ArrayList<>();
    Path small = shortage.equals("the log's disk") ? temporary : folder.resolve("small");
    if (shortage.endsWith("disk")) {
      Recordings.assumeMounts();
      String script =
          """
          mkdir -p "$1"; mount -t tmpfs -o size=30m none "$1"; small=$1; shift
          "$@"; status=$?; cp "$small"/run.urdb . 2>/dev/null; exit $status
          """;
      command.addAll(List.of("unshare", "--mount", "sh", "-c", script, "sh", small.toString()));
    }
    Path target = shortage.equals("the recording's disk") ? small.resolve("run.urdb") : file();
    int limit = shortage.equals("the log's limit") ? 20 : 4096;
    command.addAll(
        apart(Recordings.command(target, "--log-limit-mb", limit, "/usr/bin/python3", HOARD)));
    Ended ended = Recordings.run(command, folder);
    assertThat(ended.output()).isEqualTo("rounds 60\n");
    assertThat(ended.status()).isOne();
    assertThat(ended.error()).contains("ValueError: too much", "the recording holds the last");
    try (Debuggee debuggee = Recordings.open(file(), HOARD)) {
      debuggee.start();
      debuggee.assertAt("fails");
      assertThat(debuggee.console())
          .containsPattern("of the [\\d.]+ s .* holds the last [\\d.]+ s");
      assertThat(debuggee.move("reverseContinue")).isEqualTo("entry");
    }
  }

  @Test
  void aFileThatCannotBeOpenedIsRefusedByItsCause() throws IOException {
    Path program = Programs.runnable(Programs.source("c/conformance.c"));
    Recordings.record(file(), folder, program);
    byte[] whole = Files.readAllBytes(file());
    byte[] flipped = whole.clone();
    flipped[whole.length / 2] ^= 1;
    byte[] newer = whole.clone();
    Forgery.setVersion(newer, 2);
    Map<String, byte[]> bad = new LinkedHashMap<>();
    bad.put("cut short", Arrays.copyOf(whole, whole.length - 1));
    bad.put("does not match its checksum", flipped);
    bad.put("format version 2", newer);
    bad.put("not a recording", Files.readAllBytes(program));
    bad.put(
        "features that this one lacks: avx1024",
        Forgery.withIndex(file(), index -> index.withArray("processor").add("avx1024")));
    try (Debuggee debuggee =
        new Debuggee(HOARD, new DapClient(apart(Programs.urdb("dap")), true))) {
      for (Map.Entry<String, byte[]> each : bad.entrySet()) {
        Path damaged = Files.write(folder.resolve("damaged"), each.getValue());
        assertThat(debuggee.client.refusal("launch", "recording", damaged.toString()))
            .contains(damaged.toString(), each.getKey());
        assertThat(temporary).isEmptyDirectory();
      }
      debuggee.client.ask("launch", "recording", file().toString());
      assertThat(debuggee.start()).isEqualTo("exit");
    }
  }
}
