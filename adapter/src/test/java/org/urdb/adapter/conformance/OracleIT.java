package org.urdb.adapter.conformance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.urdb.adapter.support.DapClient.map;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.urdb.adapter.support.Debuggee;
import org.urdb.adapter.support.Programs;
import org.urdb.adapter.support.Pythons;

/**
 * With a breakpoint on each statement, URDB stops where the language's own debugger does and sees
 * the same value, in both directions. Each language's page in docs lists the differences that are
 * allowed for here.
 */
class OracleIT {
  private static final Path ORACLES = Programs.source("oracles");
  private static final String ASK_GDB = "HOW=$1 WHERE=$2 gdb -nx -batch -x ask_gdb.py \"$3\"";

  private record Stop(int line, String state) {}

  @ParameterizedTest
  @CsvSource({"gcc, c/jumps.c", "clang, c/jumps.c", "g++, c/jumps.cpp", "clang++, c/jumps.cpp"})
  void asGdb(String compiler, String program) {
    Path source = Programs.source(program);
    Path executable = Programs.builtBy(compiler, source);
    List<Integer> statements =
        linesOf(source, line -> !line.matches(".*@loop.*| *}(;| catch.*| else if.*)?"));
    String atBreakpoints = Programs.shell(ORACLES, ASK_GDB, "break", words(statements), executable);
    List<Stop> bySteps =
        stopsIn(
            Programs.shell(
                ORACLES, ASK_GDB, "step", Programs.line(source, "unstepped"), executable));
    Object[] keys = {"program", executable.toString(), "stopOnEntry", true};
    try (Debuggee debuggee = Debuggee.launch(program, keys)) {
      debuggee.start();
      expect(debuggee, bySteps, "stepIn");
      debuggee.move("restart");
      expectBothWays(debuggee, acceptedIn(atBreakpoints), stopsIn(atBreakpoints));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"g++", "clang++"})
  void asGdbOverInlinedLibraryCode(String compiler) {
    String program = "c/inlined_library.cpp";
    Path source = Programs.source(program);
    Path executable = Programs.builtBy(compiler, source);
    int last = Programs.line(source, "unstepped");
    List<Stop> stops = stopsIn(Programs.shell(ORACLES, ASK_GDB, "next", last, executable));
    try (Debuggee debuggee =
        Debuggee.launch(program, "program", executable.toString(), "stopOnEntry", true)) {
      debuggee.start();
      expect(debuggee, stops, "next");
    }
  }

  @ParameterizedTest
  @MethodSource(Pythons.VERSIONS)
  void asSettrace(String version) {
    String python = Pythons.assume(version);
    Path source = Programs.source("python/jumps.py");
    List<Stop> stops =
        stopsIn(Programs.shell(ORACLES, "\"$1\" ask_settrace.py \"$2\"", python, source));
    try (Debuggee debuggee =
        Debuggee.launch(source.toString(), "runtimeExecutable", python, "stopOnEntry", true)) {
      debuggee.start();
      expectBothWays(debuggee, linesOf(source, line -> !line.isBlank()), stops);
    }
  }

  /** Its breakpoints mark one statement of a line, so it is asked by steps, which see them all. */
  @Test
  void asPerlsDebugger() {
    Path source = Programs.source("perl/jumps.pl");
    String ask = "PERLDB_OPTS=ReadLine=0 setsid -w perl -I. -MAskPerl -d \"$1\" </dev/null";
    int several = Programs.line(source, "several");
    List<Stop> stops = new ArrayList<>();
    for (Stop stop : stopsIn(Programs.shell(ORACLES, ask, source))) {
      Stop last = stops.isEmpty() ? null : stops.get(stops.size() - 1);
      boolean sharesLine =
          last != null && (stop.equals(last) || (last.line == several && stop.line == several));
      if (!sharesLine) {
        stops.add(stop);
      }
    }
    try (Debuggee debuggee = Debuggee.launch(source.toString(), "stopOnEntry", true)) {
      debuggee.start();
      expectBothWays(debuggee, linesOf(source, line -> !line.isBlank()), stops);
    }
  }

  @Test
  void asOctavesDebugger() {
    Path source = Programs.source("octave/jumps.m");
    List<Integer> statements =
        linesOf(
            source, line -> !line.matches("| *(while|do|until|elseif|else|catch|end\\w*)\\b.*"));
    String printed =
        Programs.shell(
            ORACLES, "octave-cli --no-history ask_octave.m \"$1\" $2", source, words(statements));
    try (Debuggee debuggee = Debuggee.launch(source.toString(), "stopOnEntry", true)) {
      debuggee.start();
      expectBothWays(debuggee, acceptedIn(printed), stopsIn(printed));
    }
  }

  /** From the first stop, which must be the first of these. */
  private static void expectBothWays(Debuggee debuggee, List<Integer> lines, List<Stop> stops) {
    debuggee.setBreakpoints(lines.stream().map(line -> map("line", line)).toList());
    expect(debuggee, stops, "continue");
    assertThat(debuggee.move("continue")).as("after the last stop").isEqualTo("exit");
    debuggee.move("reverseContinue");
    expect(
        debuggee,
        IntStream.range(0, stops.size()).mapToObj(i -> stops.get(stops.size() - 1 - i)).toList(),
        "reverseContinue");
  }

  private static void expect(Debuggee debuggee, List<Stop> wanted, String move) {
    assertThat(wanted).hasSizeGreaterThan(40);
    for (int i = 0; i < wanted.size(); i++) {
      if (i > 0) {
        debuggee.move(move);
      }
      String state = debuggee.valueIfAny(debuggee.spelled("state"));
      assertThat(new Stop(debuggee.line(), state.matches("-?\\d+") ? state : "-"))
          .as("after %s by %s", wanted.subList(Math.max(0, i - 4), i), move)
          .isEqualTo(wanted.get(i));
    }
  }

  private static List<Stop> stopsIn(String printed) {
    return Pattern.compile("(?m)^stop (\\d+) (\\S+)$")
        .matcher(printed)
        .results()
        .map(found -> new Stop(Integer.parseInt(found.group(1)), found.group(2)))
        .toList();
  }

  private static List<Integer> acceptedIn(String printed) {
    return printed
        .lines()
        .filter(line -> line.matches("set \\d+"))
        .map(line -> Integer.valueOf(line.substring("set ".length())))
        .toList();
  }

  private static List<Integer> linesOf(Path source, Predicate<String> wanted) {
    List<String> lines = Programs.read(source).lines().toList();
    return IntStream.rangeClosed(1, lines.size())
        .filter(number -> wanted.test(lines.get(number - 1)))
        .boxed()
        .toList();
  }

  private static String words(List<Integer> numbers) {
    return numbers.stream().map(String::valueOf).collect(Collectors.joining(" "));
  }
}
