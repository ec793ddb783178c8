package org.urdb.adapter.conformance;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.urdb.adapter.support.Debuggee;
import org.urdb.adapter.support.Dialect;
import org.urdb.adapter.support.Programs;

/**
 * Every stop that stepIn makes, with the call that each is made in. The other moves are checked
 * against this, and OracleIT checks such stops against the languages' own debuggers.
 */
record Trace(List<Stop> stops) {
  /** What the user sees at a stop. */
  record Sight(List<String> stack, String state, String phase, String argument) {
    static Sight of(Debuggee debuggee, Dialect dialect) {
      Function<String, String> read = name -> debuggee.valueIfAny(dialect.variable(name));
      return new Sight(
          debuggee.stack(),
          read.apply("state"),
          read.apply("phase"),
          debuggee.locals().getOrDefault(dialect.variable("n"), ""));
    }

    int line() {
      return Integer.parseInt(stack.get(0).replaceFirst(".*:", ""));
    }
  }

  /** Its calls are numbered, innermost first. */
  record Stop(Sight sight, List<Integer> calls) {
    int call() {
      return calls.get(0);
    }

    List<Integer> callers() {
      return calls.subList(1, calls.size());
    }
  }

  static Trace record(Debuggee debuggee, Dialect dialect) {
    List<Integer> firstLines = new ArrayList<>(Programs.lines(debuggee.source, "first"));
    List<Integer> loopLines = new ArrayList<>(Programs.lines(debuggee.source, "loop"));
    if (dialect.isAtPrompt()) {
      firstLines.removeAll(Programs.lines(debuggee.source, "block"));
      loopLines.addAll(Programs.lines(debuggee.source, "block"));
    }
    List<Stop> stops = new ArrayList<>();
    List<String> names = new ArrayList<>();
    List<Integer> open = new ArrayList<>();
    for (String reason = debuggee.start();
        !reason.equals("exit");
        reason = debuggee.move("stepIn")) {
      Sight sight = Sight.of(debuggee, dialect);
      int depth = sight.stack().size() - 1;
      String name = sight.stack().get(0).replaceFirst(":\\d+$", "");
      boolean goesOn = depth < open.size() && names.get(open.get(depth)).equals(name);
      int call = goesOn ? open.get(depth) : names.lastIndexOf(name);
      if (firstLines.contains(sight.line()) || (loopLines.contains(sight.line()) && !goesOn)) {
        call = names.size();
        names.add(name);
      }
      open.subList(depth, open.size()).clear();
      open.add(call);
      List<Integer> calls = new ArrayList<>(open);
      Collections.reverse(calls);
      stops.add(new Stop(sight, calls));
    }
    return new Trace(stops);
  }

  /** The index of the stop at the program's end. */
  int end() {
    return stops.size();
  }

  int firstAfter(int index, Predicate<Stop> test) {
    return IntStream.range(index + 1, end())
        .filter(i -> test.test(stops.get(i)))
        .findFirst()
        .orElse(end());
  }

  /** Returns -1 if there is none. */
  int lastBefore(int index, Predicate<Stop> test) {
    return IntStream.range(0, index).filter(i -> test.test(stops.get(i))).max().orElse(-1);
  }
}
