package org.urdb.personalities.prompt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.urdb.core.DebugException;

class DescriptionTest {
  private static Description read(String text) {
    return new Description(
        "file", text, name -> Optional.of(new byte[0]).filter(any -> name.equals("helper.xyz")));
  }

  private static String exampleInDocs() throws IOException {
    return Files.readString(Path.of("../docs/descriptions.md")).split("```(ini\n)?", -1)[3];
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "just words|expected a key",
        "colour = red|there is no key 'colour'",
        "step =|step has no value",
        "name = again|name has been given before",
        "files = rb|files are endings",
        "prompt = (unclosed|prompt is no regular expression",
        "prompt = x*|a prompt cannot be empty",
        "helper = ../secret|there is no file ../secret",
        "start = ruby {program}|start begins with {runtime}",
        "start = {runtime} {helper}|no helper is named above",
        "where = at {depth}|where cannot have {depth}",
        "break = b {file}|break needs {line}",
        "pause = SIGKILL|pause is one of SIGINT,",
        "environment = X|expected NAME=VALUE",
        "step = s|the description ends without files, runtime,"
      })
  void refusesAMistakeWithItsLine(String line, String message) {
    assertThatThrownBy(() -> read("\uFEFF# A comment\r\nname = xyz\r\n\r\n" + line))
        .isInstanceOf(DebugException.class)
        .hasMessageStartingWith("file:4: " + message);
  }

  @Test
  void keepsTextsApartFromSyntax() throws IOException {
    Description example = read(exampleInDocs());
    assertThat(example.command(Key.BREAK, Map.of("file", "\"é\n{line}", "line", 12)))
        .isEqualTo("call urdb_break(\"22c3a90a7b6c696e657d\", 12)");
    Map<String, List<String>> words =
        Map.of(
            "runtime", List.of("/x y"),
            "terminal", List.of("t"),
            "helper", List.of("$1"),
            "program", List.of("{args}"),
            "args", List.of("'a b'", ""));
    assertThat(example.commandLine(Key.START, words))
        .containsExactly("/x y", "--debug", "--tty", "t", "--load", "$1", "{args}", "'a b'", "");
  }

  /** The paper's measure of a personality. */
  @ParameterizedTest
  @ValueSource(strings = {"ruby", "lua", "python", "perl", "octave"})
  void aShippedOneHasAtMost250Lines(String language) throws IOException {
    long lines = 0;
    try (Stream<Path> files = Files.list(Path.of(language, "prompt"))) {
      for (Path file :
          files
              .filter(each -> Files.isRegularFile(each) && !each.toString().contains("sample"))
              .toList()) {
        lines += Files.readAllLines(file).size();
      }
    }
    assertThat(lines).isBetween(1L, 250L);
  }
}
