package org.urdb.adapter.questions;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.urdb.adapter.support.Programs;

/** What a program prints when a print statement is really added to it, and it is run alone. */
final class AddedPrints {
  private AddedPrints() {}

  /**
   * For each time that the tagged line runs, the numbers that the variables hold before or after.
   */
  static List<List<String>> of(
      Path source,
      Path folder,
      String tag,
      boolean after,
      List<String> arguments,
      String... variables) {
    List<String> lines = new ArrayList<>(Programs.read(source).lines().toList());
    int index = Programs.line(source, tag) - 1;
    String indent = lines.get(index).replaceFirst("\\S.*", "");
    String suffix = source.toString().replaceFirst(".*\\.", "");
    String formats = " %d".repeat(variables.length);
    String values = String.join(", ", variables);
    String statement =
        switch (suffix) {
          case "py" -> "sys.stdout.write('ADDED" + formats + "\\n' % (" + values + ",))";
          case "pl" -> "printf \"ADDED" + formats + "\\n\", " + values + ";";
          default -> "printf(\"ADDED" + formats.replace("d", "ld") + "\\n\", " + values + ");";
        };
    lines.add(after ? index + 1 : index, indent + statement);
    Path printing;
    try {
      printing = Files.write(Files.createTempFile(folder, tag, "." + suffix), lines);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    List<String> command =
        new ArrayList<>(
            Map.of("py", List.of("python3"), "pl", List.of("perl"))
                .getOrDefault(suffix, List.of()));
    command.add(Programs.runnable(printing).toString());
    command.addAll(arguments);
    List<List<String>> rows =
        Programs.run(command, "")
            .lines()
            .filter(line -> line.startsWith("ADDED "))
            .map(line -> List.of(line.substring("ADDED ".length()).split(" ")))
            .toList();
    assertThat(rows).isNotEmpty();
    return rows;
  }
}
