package org.urdb.adapter.languages;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.urdb.adapter.support.Debuggee;
import org.urdb.adapter.support.Programs;

/** C as build systems and packagers leave it. */
class NativeBuildsIT {
  private static final String SOURCE =
      """
      int main(void) {
        int total = 20;
        total += 22; /* @added */
        return total != 42;
      }
      """;

  private static final String APART =
      "gcc -g src/m.c -o m; objcopy --only-keep-debug m m.debug; strip m;";

  /** Each script leaves a program called m. */
  private static final Map<String, List<Object>> BUILDS =
      Map.of(
          APART + "objcopy --add-gnu-debuglink=m.debug m",
          List.of(),
          APART + "objcopy --add-gnu-debuglink=m.debug m; mkdir .debug; mv m.debug .debug",
          List.of(),
          APART
              + "id=$(readelf -n m | sed -n 's/.*Build ID: \\(..\\)/\\1\\//p');"
              + "install -D m.debug symbols/.build-id/$id.debug; rm m.debug",
          List.of("debugFileDirectory", "symbols"),
          "gcc -g src/m.c -o m; objcopy --compress-debug-sections=zstd m",
          List.of(),
          "mkdir out; cd out; gcc -g -ffile-prefix-map=\"$0\"=. \"$0/src/m.c\" -o ../m",
          List.of(),
          "gcc -g -ffile-prefix-map=\"$0\"='/built else' src/m.c -o m",
          List.of(),
          "cd src; gcc -g -ffile-prefix-map=\"$0\"='/built else' m.c -o ../m",
          List.of("sourceFileMap", Map.of("/built else/", ".", "/built", "/usr")),
          "cd src; gcc -gdwarf-4 -ffile-prefix-map=\"$0/src\"=/far \"$0/src/m.c\" -o ../m",
          List.of("sourceFileMap", Map.of("/far", "src")));

  private static Path writeSource(Path folder) throws IOException {
    return Files.writeString(Files.createDirectories(folder.resolve("src")).resolve("m.c"), SOURCE);
  }

  @Test
  void debugInformationAndSourcesAreFound(@TempDir Path folders) throws IOException {
    try (Debuggee debuggee = Debuggee.launch("c/recursion.c", "stopOnEntry", true)) {
      debuggee.start();
      for (Map.Entry<String, List<Object>> build : BUILDS.entrySet()) {
        Path folder = Files.createTempDirectory(folders, "a build");
        Path source = writeSource(folder);
        Programs.shell(folder, build.getKey());
        Looking.breakIn(debuggee, source, "added");
        Stream<Object> keys = Stream.of("program", "m", "cwd", folder.toString());
        assertThat(debuggee.restart(Stream.concat(keys, build.getValue().stream()).toArray()))
            .as(build.getKey())
            .isEqualTo("breakpoint");
        debuggee.move("next");
        debuggee.move("stepBack");
        assertThat(debuggee.stack() + debuggee.value("total"))
            .as(build.getKey())
            .isEqualTo("[main:3]20");
        assertThat(debuggee.frames().get(0).at("/source/path").asText())
            .isEqualTo(source.toString());
      }
    }
  }

  @Test
  void whatIsMissingIsNamed(@TempDir Path folder) throws IOException {
    writeSource(folder);
    Programs.shell(
        folder,
        APART
            + "objcopy --add-gnu-debuglink=m.debug m; gcc -g -O1 src/m.c -o m.debug;"
            + "cd src; gcc -g -ffile-prefix-map=\"$0\"=/far m.c -o ../moved");
    try (Debuggee debuggee = Debuggee.of("c/recursion.c")) {
      assertThat(debuggee.client.refusal("launch", "program", folder + "/m"))
          .as("the debug file is of another build")
          .contains("has no debug symbols");
      assertThat(debuggee.client.refusal("launch", "program", folder + "/moved"))
          .contains("/far/src/m.c", "sourceFileMap");
      assertThat(
              debuggee.client.refusal(
                  "launch", "program", folder + "/moved", "sourceFileMap", Map.of("/far", "/no")))
          .startsWith("sourceFileMap: there is no folder /no");
      debuggee.launching("program", "/usr/bin/python3", "args", List.of("-c", "pass")).start();
      assertThat(debuggee.console()).contains("No code with symbols and source has run");
    }
  }

  @Test
  void aLibraryWithSymbolsHasAPastUnderAHostWithout(@TempDir Path folder) throws IOException {
    Path source =
        Files.writeString(
            folder.resolve("sum.c"),
            """
            int sum(int n) {
              int total = 0;
              for (int i = 1; i <= n; i++)
                total += i; /* @adds */
              return total; /* @returns */
            }
            """);
    Programs.shell(folder, "gcc -g -shared -fPIC sum.c -o sum.so");
    List<String> script = List.of("-c", "import ctypes; print(ctypes.CDLL('./sum.so').sum(4))");
    try (Debuggee debuggee =
        Debuggee.launch(
            source.toString(),
            "program",
            "/usr/bin/python3",
            "args",
            script,
            "cwd",
            folder.toString())) {
      debuggee.breakAt("returns");
      assertThat(debuggee.start()).isEqualTo("breakpoint");
      assertThat(debuggee.reverseWatch("total").get("before").asText()).isEqualTo("6");
      debuggee.assertAt("adds");
      debuggee.move("continue");
      assertThat(debuggee.move("continue")).isEqualTo("exit");
      debuggee.move("reverseContinue");
      assertThat(debuggee.value("total") + "\n").isEqualTo(debuggee.output());
      assertThat(debuggee.finish()).isZero();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"gcc", "clang"})
  void addressSanitizersReportIsAnErrorToGoBackFrom(String compiler) {
    Path source = Programs.source("broken/overrun.c");
    String executable = Programs.builtBy(compiler, source, "-fsanitize=address").toString();
    try (Debuggee debuggee =
        Debuggee.launch(source.toString(), "program", executable, "stopOnEntry", true)) {
      debuggee.start();
      debuggee.assertAt("first");
      assertThat(debuggee.move("continue")).isEqualTo("exception");
      debuggee.assertAt("overrun");
      assertThat(debuggee.stop().get("text").asText())
          .startsWith("AddressSanitizer: heap-buffer-overflow");
      debuggee.reverseWatch("last");
      debuggee.assertAt("cause");
      assertThat(debuggee.finish()).as("as in a plain run").isOne();
      assertThat(debuggee.output()).containsOnlyOnce("ERROR: AddressSanitizer");

      assertThat(debuggee.restart("program", executable, "args", List.of("to", "leak")))
          .isEqualTo("exception");
      assertThat(debuggee.output())
          .contains("LeakSanitizer: detected memory leaks", "overrun.c:14")
          .doesNotContain("WARNING");
      debuggee.breakAt("leaked");
      assertThat(debuggee.move("reverseContinue")).isEqualTo("breakpoint");
      assertThat(debuggee.finish()).as("as in a plain run").isOne();

      Path sound =
          Programs.builtBy(compiler, Programs.source("c/conformance.c"), "-fsanitize=address");
      assertThat(debuggee.restart("program", sound.toString())).isEqualTo("exit");
      assertThat(debuggee.move("stepBack")).isEqualTo("step");
      assertThat(debuggee.finish()).isZero();
    }
  }

  @Test
  void aSmashedStackShowsNoCallerThatNeverRan() {
    Path source = Programs.source("broken/overrun.c");
    String executable = Programs.runnable(source, "-fno-stack-protector").toString();
    try (Debuggee debuggee =
        Debuggee.launch(source.toString(), "program", executable, "stopOnEntry", true)) {
      debuggee.start();
      // Each length leaves another mixture of text and of old addresses.
      for (int length : List.of(16, 17, 24, 31, 39, 47, 55, 63)) {
        debuggee.breakAt("smashes");
        debuggee.restart("program", executable, "args", List.of("a".repeat(length)));
        assertThat(debuggee.stack()).hasSize(2);
        debuggee.move("stepIn");
        assertThat(debuggee.stack()).as("after %d bytes", length).containsExactly("copy:8");
      }
    }
  }
}
