package org.urdb.adapter.compare;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.urdb.adapter.recording.Recording;
import org.urdb.adapter.session.Settings;
import org.urdb.agent.Ptys;
import org.urdb.agent.RealPaths;
import org.urdb.core.DebugException;
import org.urdb.core.questions.Comparison;
import org.urdb.core.questions.Examiner;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code urdb compare}. */
@Command(
    name = "compare",
    description =
        "Run two versions of a program, or open two recordings, and print the first statement of each after which an expression differs.",
    mixinStandardHelpOptions = true,
    sortOptions = false)
public final class CompareCommand implements Callable<Integer> {
  @Option(
      names = {"-e", "--expression"},
      required = true,
      paramLabel = "E",
      description = "It is read at each stop where it has a value.")
  private String expression;

  @Option(
      names = "--depth",
      paramLabel = "N",
      description = "Ignore stops with more than N calls on the stack.")
  private int depth = Integer.MAX_VALUE;

  @Option(names = "--exact", description = "Look at every stop, however long that takes.")
  private boolean exact;

  @Option(names = "--stdin", paramLabel = "FILE", description = "A file to feed each program.")
  private String stdin;

  @Option(names = "--runtime", paramLabel = "PATH", description = "The interpreter or gdb to use.")
  private String runtime;

  @Parameters(
      paramLabel = "A B [-- ARGS]",
      hideParamSyntax = true,
      description = "The two programs or recordings, and the arguments of both.")
  private List<String> words = List.of();

  @Override
  public Integer call() {
    if (words.size() < 2) {
      throw new DebugException("compare needs two programs.");
    }
    if (depth < 1) {
      throw new DebugException("--depth: expected a number from 1 on, not " + depth + ".");
    }
    Ptys.warmUp();
    List<Settings> settings = words.stream().limit(2).map(this::settingsFor).toList();
    PrintStream out = new PrintStream(new FileOutputStream(FileDescriptor.out), true, UTF_8);
    // Side by side, the two might write the same files.
    try (QuietRun one = QuietRun.toEnd(words.get(0), settings.get(0));
        QuietRun other = QuietRun.toEnd(words.get(1), settings.get(1))) {
      Comparison.Verdict verdict =
          Comparison.of(one.examinee(), other.examinee(), expression, depth, !exact);
      describe(verdict, path -> one.recorded(other.recorded(path))).forEach(out::println);
      Stream.of(one, other).flatMap(run -> run.notes().stream()).distinct().forEach(out::println);
    }
    return 0;
  }

  /** With a seed each, the two would go through their sets and hashes in different orders. */
  private Settings settingsFor(String program) {
    boolean isRecording = Recording.isOne(Path.of(program));
    ObjectNode keys =
        new ObjectMapper()
            .createObjectNode()
            .put(isRecording ? "recording" : "program", program)
            .put("stdin", stdin)
            .put("runtimeExecutable", runtime);
    ObjectNode environment = keys.putObject("env");
    for (String seed : List.of("PYTHONHASHSEED", "PERL_HASH_SEED")) {
      environment.put(seed, System.getenv().getOrDefault(seed, "0"));
    }
    words.stream().skip(2).forEach(keys.putArray("args")::add);
    return Settings.parse(keys);
  }

  private List<String> describe(Comparison.Verdict verdict, UnaryOperator<Path> recorded) {
    if (verdict.sides().isEmpty()) {
      String last =
          verdict
              .common()
              .orElseThrow(
                  () ->
                      new DebugException(
                          expression
                              + " has no value at any stop of either program"
                              + (depth < Integer.MAX_VALUE ? ", to that depth." : ".")));
      return List.of(
          verdict.exact()
              ? "%s takes the same values in both, and ends as %s.".formatted(expression, last)
              : "%s was the same at every stop that bisection tried, and ends as %s. --exact tries them all."
                  .formatted(expression, last));
    }
    List<String> lines = new ArrayList<>();
    lines.add(
        expression
            + " differs after these statements."
            + verdict.common().map(value -> " Before, it was " + value + " in both.").orElse(""));
    for (Comparison.Side side : verdict.sides()) {
      Examiner.Frame statement = side.statement();
      lines.add(
          "%s:%d in %s: %s %s"
              .formatted(
                  shortened(recorded.apply(Path.of(statement.path()))),
                  statement.line(),
                  statement.function(),
                  expression,
                  switch (side.effect()) {
                    case CHANGES -> "= " + side.value();
                    case KEEPS -> "stays " + side.value();
                    case ENDS -> "stays " + side.value() + " to the end";
                  }));
      lines.add("    " + statement.text());
    }
    if (!verdict.difference().isEmpty()) {
      lines.add("From the first to the second, " + verdict.difference() + ".");
    }
    lines.add(
        verdict.exact()
            ? "This is the first difference."
            : "Bisection found this difference, so there may be an earlier one. --exact looks at every stop.");
    return lines;
  }

  private static String shortened(Path path) {
    Path here = RealPaths.of(Path.of("").toAbsolutePath());
    Path file = RealPaths.of(path);
    return (file.startsWith(here) ? here.relativize(file) : file).toString();
  }
}
