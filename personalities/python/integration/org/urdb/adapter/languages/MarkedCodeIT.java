package org.urdb.adapter.languages;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.urdb.adapter.support.Debuggee;
import org.urdb.adapter.support.Programs;

/** On Python 3.11, marked code makes the stops that a trace function makes, and cannot be told. */
class MarkedCodeIT {
  @Test
  void stopsAndBehavesAsTracedCodeDoes() {
    try (Debuggee debuggee = Debuggee.launch("python/flow.py")) {
      debuggee.breakAt("direct");
      debuggee.start();
      boolean marks = debuggee.value("sys.version_info[:2]").equals("(3, 11)");
      List<String> direct = stopsUntil(debuggee, "between");
      assertThat(direct).hasSizeGreaterThan(60).isEqualTo(stopsUntil(debuggee, "after"));
      assertThat(debuggee.finish()).isZero();
      String plain = Programs.run(List.of("python3", debuggee.source.toString()), "");
      assertThat(debuggee.output())
          .isEqualTo(plain.replace("True False", marks ? "True True" : "True False"));
    }
  }

  private static List<String> stopsUntil(Debuggee debuggee, String tag) {
    List<String> stops = new ArrayList<>();
    while (debuggee.line() != debuggee.line(tag)) {
      List<String> stack = debuggee.stack();
      if (stack.stream().anyMatch(frame -> frame.startsWith("exercise:"))) {
        stops.add(stack.get(0));
      }
      debuggee.move("stepIn");
    }
    return stops;
  }
}
