package org.urdb.adapter.dap;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.urdb.adapter.support.DapClient.map;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.urdb.adapter.support.DapClient;
import org.urdb.adapter.support.Debuggee;
import org.urdb.adapter.support.Programs;
import org.urdb.agent.Ptys;
import org.urdb.agent.Threads;

class LaunchIT {
  @Test
  void namesWhatIsWrongWithALaunch(@TempDir Path folder) throws IOException {
    String script = Programs.source("python/echo.py").toString();
    Path source = Programs.source("c/recursion.c");
    String executable = Programs.runnable(source).toString();
    Path truncated =
        Files.write(
            folder.resolve("truncated"),
            Arrays.copyOf(Files.readAllBytes(Path.of(executable)), 200));
    Map<List<Object>, String> complaints = new LinkedHashMap<>();
    complaints.put(List.of(), "program: name the program");
    complaints.put(List.of("program", "/no/such.py"), "program: there is no file /no/such.py");
    complaints.put(List.of("program", source.toString()), "program: cannot tell how to debug");
    complaints.put(List.of("program", truncated.toString()), "is damaged");
    complaints.put(
        List.of("program", Programs.runnable(source, "-s").toString()), "has no debug symbols");
    complaints.put(
        List.of("program", Programs.runnable(source, "-static").toString()),
        "is statically linked");
    complaints.put(
        List.of("program", Programs.source("broken/syntax.py").toString()),
        "syntax.py:2: SyntaxError");
    complaints.put(
        List.of("program", executable, "env", Map.of("PATH", folder.toString())),
        "There is no gdb on PATH");
    complaints.put(
        List.of("program", script, "runtimeExecutable", "/bin/true"),
        "is not CPython 3.9 or later");
    Path nullByte = Files.writeString(folder.resolve("null.py"), "x = 1\0\n");
    complaints.put(List.of("program", nullByte.toString()), "null bytes");
    Path encoded = Files.writeString(folder.resolve("encoded.py"), "# coding: none\n");
    complaints.put(List.of("program", encoded.toString()), "encoded.py: SyntaxError");
    // This is how a free-threaded build tells what it is. This one has no pdb to fall back on.
    Path freeThreaded =
        Files.writeString(
            folder.resolve("python3t"),
            "#!/usr/bin/python3\nimport runpy, sys\nsys.abiflags = 't'\nsys.argv = sys.argv[-1:]\nrunpy.run_path(sys.argv[0], run_name='__main__')\n");
    assertThat(freeThreaded.toFile().setExecutable(true)).isTrue();
    complaints.put(
        List.of("program", script, "runtimeExecutable", freeThreaded.toString()), "free-threaded");
    Map.of(
            "runtimeExecutable",
            "nope",
            "debugger",
            "lldb",
            "args",
            "one two",
            "cwd",
            "/no/such",
            "env",
            List.of(),
            "stopOnEntry",
            "yes",
            "console",
            "external",
            "stdin",
            "/no/such",
            "checkpoints",
            "tape",
            "checkpointMemoryMb",
            0)
        .forEach(
            (key, value) -> complaints.put(List.of("program", script, key, value), key + ": "));
    try (Debuggee debuggee = Debuggee.of("python/echo.py")) {
      complaints.forEach(
          (keys, complaint) ->
              assertThat(debuggee.client.refusal("launch", keys.toArray()))
                  .contains(complaint)
                  .doesNotContain(":None"));
      assertThat(debuggee.launching("someEditorsKey", 1).start()).isEqualTo("exit");
    }
  }

  @Test
  void knowsScriptsByUpperCaseEndings(@TempDir Path folder) throws IOException {
    for (String name : List.of("OLD.PY", "OLD.PL")) {
      Path script = Files.writeString(folder.resolve(name), "print(1);\nprint(2);  # @second\n");
      try (Debuggee debuggee = Debuggee.launch(script.toString())) {
        debuggee.breakAt("second");
        assertThat(debuggee.start()).isEqualTo("breakpoint");
      }
    }
  }

  @Test
  void survivesBadMessages() {
    try (Debuggee debuggee = Debuggee.of("python/sets.py")) {
      DapClient client = debuggee.client;
      assertThat(client.refusal("stepBack", "threadId", 1)).contains("not started");
      assertThat(client.refusal("teleport")).contains("does not know the request 'teleport'");
      assertThat(client.refusal("initialize", "adapterID", "urdb")).contains("only once");
      assertThat(client.refusal("setBreakpoints")).contains("'source'");
      assertThat(client.refusal("variables", "variablesReference", List.of()))
          .contains("variablesReference");
      client.sendRaw("Nonsense: 1\r\n\r\n");
      List.of(
              "{not json",
              "[]",
              "{\"type\": \"request\"}",
              "[".repeat(100_000),
              " ".repeat(FrameReader.LARGEST_MESSAGE + 1))
          .forEach(client::sendFrame);
      debuggee.launching("stopOnEntry", true).start();
      assertThat(debuggee.console().lines())
          .hasSize(6)
          .allMatch(line -> line.startsWith("A message from the editor was ignored, because"));
      assertThat(client.refusal("restore", "name", "nowhere")).contains("no checkpoint 'nowhere'");
      assertThat(client.refusal("undo")).contains("Cannot undo");
      assertThat(client.refusal("reverseWatch", "expression", "missing")).contains("NameError");
      assertThat(client.refusal("reverseWatch", "expression", "1", "mode", "psychic"))
          .startsWith("mode: ");
      assertThat(client.refusal("evaluate", "expression", ":sideways", "context", "repl"))
          .contains(":help");
      assertThat(client.refusal("evaluate", "expression", ":next", "context", "watch"))
          .contains("debug console");
      assertThat(debuggee.finish()).isZero();
      assertThat(client.refusal("next", "threadId", 1)).contains("has ended");
    }
  }

  @Test
  void passesAwkwardTextThroughUnchanged(@TempDir Path temporary) throws IOException {
    Path folder = Files.createDirectory(temporary.resolve("a 'b\" $c %d,e: ж"));
    Path link = Files.createSymbolicLink(temporary.resolve("link"), folder);
    Path script = Files.copy(Programs.source("python/echo.py"), link.resolve("json.py"));
    Path input = Files.writeString(folder.resolve("in put"), "fed\n");
    try (Debuggee debuggee =
        Debuggee.launch(
            script.toString(),
            "args",
            List.of("x y", "$HOME", "é"),
            "cwd",
            folder.toString(),
            "stdin",
            input.toString(),
            "env",
            Map.of("GREETING", "a=b", "LD_PRELOAD", "libm.so.6"))) {
      debuggee.breakAt("read");
      debuggee.start();
      assertThat(debuggee.frames().get(0).at("/source/path").asText()).isEqualTo(script.toString());
      assertThat(debuggee.finish()).isZero();
      assertThat(debuggee.output())
          .isEqualTo(
              "['x y', '$HOME', 'é'] "
                  + folder.getFileName()
                  + " a=b\npreload: libm.so.6\ngot fed\n");
    }
    Path source = Files.copy(Programs.source("c/recursion.c"), folder.resolve("deep one.c"));
    Path executable =
        Files.copy(
            Programs.runnable(source),
            folder.resolve("deep one"),
            StandardCopyOption.COPY_ATTRIBUTES);
    try (Debuggee debuggee =
        Debuggee.of(source.toString(), "linesStartAt1", false, "pathFormat", "uri")
            .launching("program", executable.toString())) {
      debuggee.client.ask(
          "setBreakpoints",
          "source",
          map("path", source.toUri().toString()),
          "breakpoints",
          List.of(map("line", 1)));
      assertThat(debuggee.start()).isEqualTo("breakpoint");
      assertThat(debuggee.line()).isEqualTo(1);
      assertThat(debuggee.frames().get(0).at("/source/path").asText())
          .isEqualTo(source.toUri().toString());
    }
  }

  @Test
  void runsAModuleInAVirtualEnvironmentAndRestarts(@TempDir Path folder) throws IOException {
    Programs.run(
        List.of(
            "/usr/bin/python3",
            "-m",
            "venv",
            "--without-pip",
            "--system-site-packages",
            folder.resolve("venv").toString()),
        "");
    Path test =
        Files.writeString(
            folder.resolve("test_sum.py"),
            "def test_sum():\n    total = 1 + 1\n    assert total == 3  # @check\n");
    try (Debuggee debuggee =
        Debuggee.launch(
            test.toString(),
            "module",
            "pytest",
            "args",
            List.of("-q"),
            "cwd",
            folder.toString(),
            "runtimeExecutable",
            "venv/bin/python",
            "env",
            Map.of("PYTEST_DISABLE_PLUGIN_AUTOLOAD", "1"))) {
      debuggee.breakAt("check");
      debuggee.start();
      assertThat(debuggee.value("__import__('sys').prefix"))
          .isEqualTo("'" + folder.resolve("venv") + "'");
      assertThat(debuggee.move("restart")).isEqualTo("breakpoint");
      assertThat(debuggee.move("continue")).isEqualTo("exception");
      assertThat(debuggee.move("continue")).isEqualTo("exit");
      debuggee.move("reverseContinue");
      debuggee.move("stepBack");
      assertThat(debuggee.stack()).containsExactly("test_sum:2");
      assertThat(debuggee.finish()).isOne();
      assertThat(debuggee.output()).containsOnlyOnce("1 failed");
    }
  }

  @Test
  void readsOnceFromTheEditorsTerminal() throws IOException {
    try (Debuggee debuggee =
        Debuggee.of("python/echo.py", "supportsRunInTerminalRequest", true)
            .launching("console", "integratedTerminal")) {
      debuggee.client.ask("configurationDone");
      JsonNode request =
          debuggee.client.await(
              "runInTerminal", message -> message.path("type").asText().equals("request"));
      Process terminal =
          Ptys.start(
              request.at("/arguments/args").valueStream().map(JsonNode::asText).toList(),
              System.getenv());
      Threads.start(
          "screen",
          () ->
              new BufferedReader(new InputStreamReader(terminal.getInputStream(), UTF_8))
                  .lines()
                  .forEach(line -> {}));
      debuggee.client.reply(request);
      terminal.getOutputStream().write("typed\n".getBytes(UTF_8));
      terminal.getOutputStream().flush();
      assertThat(debuggee.awaitStop()).isEqualTo("exit");
      debuggee.breakAt("read");
      debuggee.move("reverseContinue");
      assertThat(debuggee.move("next")).isEqualTo("step");
      assertThat(debuggee.finish()).isZero();
      DapClient.awaitEnd(
          List.of(ProcessHandle.of(terminal.pid())).stream().flatMap(Optional::stream).toList());
    }
  }

  @Test
  void answersStepsThatAreSentWithoutWaiting() {
    try (Debuggee debuggee = Debuggee.launch("c/conformance.c", "stopOnEntry", true)) {
      debuggee.start();
      List<String> first = debuggee.stack();
      for (String command : List.of("stepIn", "reverseStepIn")) {
        IntStream.range(0, 60)
            .map(any -> debuggee.client.send(command, "threadId", 1))
            .boxed()
            .toList()
            .forEach(
                request -> {
                  assertThat(debuggee.client.response(request).get("success").asBoolean()).isTrue();
                  assertThat(debuggee.awaitStop()).isEqualTo("step");
                });
      }
      assertThat(debuggee.stack()).isEqualTo(first);
    }
  }
}
