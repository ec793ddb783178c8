package org.urdb.adapter.recording;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.urdb.adapter.support.Debuggee;
import org.urdb.adapter.support.Programs;
import org.urdb.adapter.support.Recordings;
import org.urdb.adapter.support.Releases;

/** What the commit that fixed a format version has written opens in this one. */
class EarlierFormatsIT {
  @TempDir Path folder;

  private static List<String> formatOne(Object... words) {
    return Stream.concat(
            Releases.launcher(Releases.RECORDS_FORMAT_1).stream(),
            Stream.of(words).map(Object::toString))
        .toList();
  }

  private Path file() {
    return folder.resolve("old.urdb");
  }

  @ParameterizedTest
  @ValueSource(strings = {"race.cpp", "race.py"})
  void goingBackMeetsWhatTheProgramsJournalHas(String name) {
    Path source = Programs.source("threads/" + name);
    String journal =
        Recordings.run(
                formatOne("record", "-o", file(), "--chaos", Programs.runnable(source)), folder)
            .output();
    try (Debuggee debuggee = Recordings.open(file(), source)) {
      debuggee.start();
      debuggee.breakAt("hit");
      List<String> met = new ArrayList<>();
      while (debuggee.move("reverseContinue").equals("breakpoint")) {
        met.add(0, debuggee.value("who") + " " + debuggee.value("seen"));
      }
      assertThat(met).hasSize(12).isEqualTo(journal.lines().toList());
      assertThat(debuggee.finish()).isZero();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "ledger.pl, 7, $accounts{savings}{history}, = @{$history}[ -2",
    "cooling.m, 5, numel(rod.heat), changes from 5 to 4"
  })
  void aSaveKeepsItsMarksAndBreakpoints(String name, int line, String watched, String cause) {
    Path source = Programs.ROOT.resolve("examples").resolve(name);
    Programs.run(
        formatOne(source),
        "continue\nreverse-finish\ncheckpoint mine\nbreak " + line + "\nsave " + file() + "\n");
    assertThat(
            Programs.run(
                Programs.urdb("replay", file().toString()),
                "restore mine\nreverse-watch " + watched + "\n"))
        .contains("Breakpoint 1 is at " + name, cause, "This is its last change.");
  }
}
