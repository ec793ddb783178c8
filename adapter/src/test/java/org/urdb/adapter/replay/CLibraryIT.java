package org.urdb.adapter.replay;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.urdb.adapter.support.Debuggee;
import org.urdb.adapter.support.Programs;

/** What differs from one glibc to the next. scripts/test-systems runs this on the newest. */
class CLibraryIT {
  @Test
  void haltsWakeNoThreadAndCancellingStillWorks() {
    try (Debuggee debuggee = Debuggee.launch("c/sleepers.c")) {
      debuggee.breakAt("turn");
      debuggee.start();
      for (int i = 0; i < 4; i++) {
        assertThat(debuggee.move("continue")).isEqualTo("breakpoint");
      }
      assertThat(debuggee.finish()).isZero();
      assertThat(debuggee.output())
          .isEqualTo(Programs.run(List.of(Programs.runnable(debuggee.source).toString()), ""));
    }
  }

  @Test
  void theProcessorsNumberTerminalModesAndErrnoHaveAPast() {
    try (Debuggee debuggee = Debuggee.launch("c/machine.c")) {
      debuggee.start();
      debuggee.move("stepBack");
      assertThat(debuggee.value("errno")).as("ENOENT").isEqualTo("2");
      debuggee.reverseWatch("errno");
      debuggee.assertAt("fails");
      debuggee.breakAt("seen");
      List<String> seen = new ArrayList<>();
      while (debuggee.move("reverseContinue").equals("breakpoint")) {
        seen.add(0, debuggee.value("seen"));
      }
      assertThat(seen).hasSize(4).isEqualTo(debuggee.output().lines().toList());
      assertThat(debuggee.finish()).isZero();
    }
  }

  @Test
  void instructionsEndWhereObjdumpSays(@TempDir Path folder) {
    Path agent = Programs.ROOT.resolve("agent/src/main/c");
    Path checker =
        Programs.runnable(
            Programs.source("c/lengths.c"),
            "-D_GNU_SOURCE",
            "-I" + agent.resolve("include"),
            "-I" + agent.resolve("intercept"));
    // objdump shows fwait and the instruction after it as one.
    String script =
        """
        objdump -d -j .text --insn-width 16 "$(gcc -print-file-name=libc.so.6)" |
          grep '^ ' | cut -f 2 | grep -v '^9b ' | sed 's/ *$//' | sort -u >listing
        test "$(wc -l <listing)" -gt 50000
        "$1" listing
        """;
    assertThat(Programs.shell(folder, script, checker)).isEmpty();
  }

  @Test
  void theReleaseNeedsNothingAfterGlibc234(@TempDir Path folder) {
    String script =
        """
        jar xf "$1" org/urdb/binaries linux/amd64 com/sun/jna/linux-x86-64 resources/com/pty4j/native/linux/x86-64
        find . -type f -exec objdump -p {} + | grep -o 'GLIBC_.*' | sort -uV
        """;
    assertThat(Programs.shell(folder, script, Programs.JAR).lines())
        .isNotEmpty()
        .allMatch(version -> version.matches("GLIBC_2\\.([12]?\\d|3[0-4])(\\.\\d)?"));
  }

  @Test
  void theTracersWorkWithAnOlderDlsym(@TempDir Path folder) throws IOException {
    Path older = Programs.runnable(Programs.source("c/old_glibc.c"), "-shared", "-fPIC");
    Map<String, String> environment = Map.of("LD_PRELOAD", older.toString());
    try (Debuggee debuggee = Debuggee.launch("c/recursion.c", "env", environment)) {
      debuggee.breakAt("bottom");
      debuggee.start();
      int depth = debuggee.frames().size();
      debuggee.move("reverseStepOut");
      assertThat(debuggee.frames()).hasSize(depth - 1);

      Path library = Programs.runnable(Programs.source("c/notified.cpp"), "-shared", "-fPIC");
      Path script =
          Files.writeString(
              folder.resolve("host.py"),
              "import ctypes, sys\nprint(ctypes.CDLL(sys.argv[1]).await_answer())\n");
      debuggee.restart(
          "program", script.toString(), "args", List.of(library.toString()), "env", environment);
      assertThat(debuggee.output()).isEqualTo("42\n");
    }
  }

  @Test
  void theProgramSeesItsOwnEnvironment(@TempDir Path folder) throws IOException {
    Path script =
        Files.writeString(
            folder.resolve("seen.m"),
            "system('env | grep -E \"^(URDB|GLIBC|OPENBLAS_NUM|LD_PRE)\" | sort');\n");
    String tunables = "glibc.malloc.check=0";
    Map<String, String> environment =
        Map.of("GLIBC_TUNABLES", tunables, "OPENBLAS_NUM_THREADS", "2");
    try (Debuggee debuggee = Debuggee.launch(script.toString(), "env", environment)) {
      debuggee.start();
      assertThat(debuggee.output())
          .isEqualTo("GLIBC_TUNABLES=" + tunables + "\nOPENBLAS_NUM_THREADS=2\n");
    }
  }
}
