package org.urdb.adapter.processes;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.urdb.adapter.support.Debuggee;
import org.urdb.adapter.support.Programs;

/** Random walks over a parent and two children, checked against the journals that they wrote. */
class TalkIT {
  private static final int PROCESSES = 3;

  /** The note with this number, from 1 on, of one process. */
  private record Note(int who, int count) {}

  private final Random random = new Random(Long.getLong("urdb.seed", 1));
  private final Map<Integer, Integer> threads = new HashMap<>();
  private final List<List<String>> journals = new ArrayList<>();
  private Debuggee debuggee;

  @ParameterizedTest
  @CsvSource({
    "talk.c, '', false",
    "talk.c, '', true",
    "talk.py, fork, true",
    "talk.py, spawn, false"
  })
  void everyPastIsTheOneInItsJournal(
      String program, String method, boolean stopsOnTheWay, @TempDir Path folder) {
    try (Debuggee launched =
        Debuggee.launch("processes/" + program, "args", List.of(folder.toString(), method))) {
      debuggee = launched;
      debuggee.breakAt(stopsOnTheWay ? new String[] {"note"} : new String[0]);
      List<Note> forwards = new ArrayList<>();
      for (String why = debuggee.start(); !why.equals("exit"); why = debuggee.move("continue")) {
        forwards.add(new Note(number("who"), number("count")));
      }
      assertThat(debuggee.output()).as("no addition was lost").isEqualTo("900\n");
      IntStream.range(0, PROCESSES)
          .forEach(who -> journals.add(Programs.read(folder.resolve("" + who)).lines().toList()));
      debuggee.breakAt("note");
      List<Note> notes = new ArrayList<>();
      while (debuggee.move("reverseContinue").equals("breakpoint")) {
        notes.add(0, checked());
      }
      assertThat(notes)
          .as(debuggee.console())
          .doesNotHaveDuplicates()
          .hasSize(journals.stream().mapToInt(List::size).sum());
      assertThat(forwards).isEqualTo(stopsOnTheWay ? notes : List.of());
      checkCausesComeFirst(notes);
      walk(notes);
    }
  }

  /** One whose process had begun its next note before another was begun must be the earlier. */
  private void checkCausesComeFirst(List<Note> notes) {
    for (int later = 0; later < notes.size(); later++) {
      Note note = notes.get(later);
      Note following = new Note(note.who(), note.count() + 1);
      for (int earlier = 0; earlier < later && notes.contains(following); earlier++) {
        assertThat(orderOf(notes.get(earlier))).as("%s", notes).isLessThan(orderOf(following));
      }
    }
  }

  private long orderOf(Note note) {
    return Long.parseLong(journals.get(note.who()).get(note.count() - 1).replaceFirst(".* ", ""));
  }

  private void walk(List<Note> notes) {
    debuggee.move("continue");
    int here = 0;
    for (int move = 0; move < Integer.getInteger("urdb.moves", 60); move++) {
      Note note = notes.get(here);
      switch (random.nextInt(7)) {
        case 0, 1, 2 -> here = goTowards(here, random.nextInt(notes.size()));
        case 3 -> {
          debuggee.move("stepBack");
          expectBefore(note);
          debuggee.move("next");
        }
        case 4 -> {
          debuggee.reverseWatch("count", "mode", "exact");
          expectBefore(note);
          debuggee.move("undo");
        }
        default -> stepInAnother(notes.subList(0, here + 1));
      }
      assertThat(checked()).as("move %d; %s", move, debuggee.console()).isEqualTo(notes.get(here));
    }
  }

  private int goTowards(int from, int goal) {
    int steps = Math.min(4, Math.abs(goal - from));
    for (int i = 0; i < steps; i++) {
      assertThat(debuggee.move(goal < from ? "reverseContinue" : "continue"))
          .isEqualTo("breakpoint");
    }
    return from + Integer.signum(goal - from) * steps;
  }

  private void expectBefore(Note note) {
    debuggee.assertAt("changes");
    assertThat(checked()).isEqualTo(new Note(note.who(), note.count() - 1));
  }

  /** It must stand where it was at this time, and the step must stay in it. */
  private void stepInAnother(List<Note> passed) {
    int who = (passed.get(passed.size() - 1).who() + 1 + random.nextInt(2)) % PROCESSES;
    long made = passed.stream().filter(each -> each.who() == who).count();
    if (made < 1 || made == journals.get(who).size()) {
      return;
    }
    debuggee.move("reverseStepIn", "threadId", threads.get(who));
    Note there = checked();
    assertThat(there.who()).isEqualTo(who);
    assertThat((long) there.count()).isBetween(made - 1, made);
    debuggee.move("undo");
  }

  /** The latest note of the process that has stopped. Its state must be that note's. */
  private Note checked() {
    Note note = new Note(number("who"), number("count"));
    assertThat(threads.computeIfAbsent(note.who(), any -> debuggee.thread()))
        .isEqualTo(debuggee.thread());
    assertThat(debuggee.value("state") + " " + debuggee.value("order"))
        .as("%s", note)
        .isEqualTo(note.count() == 0 ? "0 0" : journals.get(note.who()).get(note.count() - 1));
    return note;
  }

  private int number(String name) {
    return Integer.parseInt(debuggee.value(name));
  }
}
