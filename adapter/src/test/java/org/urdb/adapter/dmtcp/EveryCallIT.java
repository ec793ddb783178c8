package org.urdb.adapter.dmtcp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.urdb.adapter.support.Debuggee;
import org.urdb.adapter.support.Programs;

/** The past is run again for real here, so a call that the engine misses would change a file. */
class EveryCallIT {
  @BeforeEach
  void needsDmtcp() {
    UnderDmtcp.assumePresent();
  }

  @Test
  void isSeen(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("file");
    try (Debuggee debuggee =
        UnderDmtcp.launch("dmtcp/every_way.c", "args", List.of(file.toString()))) {
      debuggee.start();
      assertThat(file).hasContent("libc syscall raw");
      Files.writeString(file, "the user's");
      debuggee.breakAt("written", "drawn");
      debuggee.move("reverseContinue");
      assertThat(debuggee.value("drawn") + "\n").isEqualTo(debuggee.output());
      debuggee.move("reverseContinue");
      debuggee.assertAt("written");
      assertThat(file).hasContent("the user's");
    }
  }

  @Test
  void orTheEngineRefusesToStart(@TempDir Path folder) throws IOException {
    Path libc = Path.of(Programs.shell(folder, "gcc -print-file-name=libc.so.6").strip());
    // What is no instruction takes the place of the start of acct, which nothing calls.
    String afterItsStart = "\u00a3\0\0\0\u000f\u0005";
    Files.writeString(
        folder.resolve("libc.so.6"),
        Files.readString(libc, ISO_8859_1).replace("\u00b8" + afterItsStart, "\6" + afterItsStart),
        ISO_8859_1);
    Map<String, String> environment = Map.of("LD_LIBRARY_PATH", folder.toString());
    try (Debuggee debuggee = UnderDmtcp.launch("c/recursion.c", "env", environment)) {
      assertThat(debuggee.start()).isEqualTo("exited");
      assertThat(debuggee.output()).contains("cannot see every system call");
    }
  }

  @Test
  void aCrashOfDmtcpAtTheStartIsExplained() {
    Path program = Programs.runnable(Programs.source("c/recursion.c"), "-fsanitize=address");
    try (Debuggee debuggee = UnderDmtcp.launch("c/recursion.c", "program", program.toString())) {
      assertThat(debuggee.start()).isEqualTo("exited");
      assertThat(debuggee.console()).contains("AddressSanitizer", "live engine");
    }
  }
}
