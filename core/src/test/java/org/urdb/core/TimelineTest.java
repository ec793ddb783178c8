package org.urdb.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.urdb.core.Halt.MAIN_THREAD;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.urdb.core.Script.Event;
import org.urdb.core.Script.Kind;

/** Random moves over random programs, against the contract as it reads on the whole script. */
class TimelineTest {
  private static final int PROGRAMS = 40;
  private static final Limits ROOMY = new Limits(1000, 40, Optional.of(Duration.ofMillis(20)));

  private final Deque<Integer> origins = new ArrayDeque<>();
  private final Map<Moment, Integer> visited = new TreeMap<>();
  private Simulation simulation;
  private Timeline timeline;
  private Script script;
  private Random random;
  private Stops stops;
  private Predicate<Event> atBreakpoint;

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void everyMoveLandsWhereTheContractSays(boolean counter) {
    for (int seed = 0; seed < PROGRAMS; seed++) {
      begin(seed, counter, ROOMY);
      for (int move = 0; move < 80; move++) {
        makeRandomMove("seed " + seed + ", move " + move);
        visited.put(timeline.moment(), simulation.index());
      }
      assertThat(List.copyOf(visited.values()))
          .as("moments are ordered as they happened")
          .isSorted()
          .doesNotHaveDuplicates();
      timeline.close();
      assertThat(simulation.alive).as("only the real process is left").hasSize(1);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aCancelledMoveEndsWhereItBegan(boolean counter) {
    for (int seed = 0; seed < PROGRAMS; seed++) {
      begin(seed, counter, ROOMY);
      timeline.resume(stops);
      timeline.reverseStep(MAIN_THREAD);
      int origin = simulation.index();
      simulation.pollsUntilInterrupt = random.nextInt(3);
      assertThatThrownBy(() -> timeline.reverseWatch(simulation, WatchMode.EXACT))
          .isInstanceOf(Cancelled.class);
      simulation.pollsUntilInterrupt = Integer.MAX_VALUE;
      assertThat(simulation.index()).isEqualTo(origin);
      timeline.close();
      assertThat(simulation.alive).hasSize(1);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void goingBackNamesOnlyTheBreakpointsThatStopThere(boolean counter) {
    begin(3, counter, ROOMY);
    timeline.resume(stops);
    Stops everywhere =
        new Stops(
            List.of(Breakpoint.everywhere(1, ""), Breakpoint.everywhere(2, "odd")),
            Map.of(),
            false,
            true,
            true);
    Set<List<Integer>> seen = new HashSet<>();
    for (Landing landing = timeline.reverseContinue(everywhere);
        landing.reason() == Landing.Reason.BREAKPOINT;
        landing = timeline.reverseContinue(everywhere)) {
      boolean odd = script.get(simulation.index()).value() % 2 == 1;
      assertThat(landing.breakpoints()).isEqualTo(odd ? List.of(1, 2) : List.of(1));
      seen.add(landing.breakpoints());
    }
    assertThat(seen).hasSize(2);
  }

  @Test
  void withNoRoomTheOldestPastIsForgottenAndTheUserIsTold() {
    begin(3, false, new Limits(2, 40, Optional.of(Duration.ofMillis(5))));
    timeline.resume(stops);
    assertThat(simulation.alive).hasSizeLessThanOrEqualTo(3);
    assertThat(simulation.notices).singleElement().asString().contains("forgotten");
    assertThat(timeline.reverseContinue(stops).reason()).isEqualTo(Landing.Reason.ENTRY);
    assertThat(script.get(simulation.index()).kind()).isEqualTo(Kind.BARRIER);
    assertThatThrownBy(() -> timeline.undo(2)).hasMessageContaining("forgotten");
  }

  @ParameterizedTest
  @CsvSource({
    "5, 5, 6",
    "== 5, 5, 4",
    "> 5, 6, 5",
    ">=5, 5, 4",
    "< 5, 4, 5",
    "<= 5, 5, 6",
    "% 5, 10, 11"
  })
  void readsHitCounts(String text, long accepted, long rejected) {
    assertThat(HitCondition.parse(text).accepts(accepted)).isTrue();
    assertThat(HitCondition.parse(text).accepts(rejected)).isFalse();
  }

  private void begin(int seed, boolean counter, Limits limits) {
    random = new Random(seed);
    script = Script.random(random, counter);
    simulation = new Simulation(script, counter, limits);
    timeline = simulation.timeline;
    origins.clear();
    visited.clear();
    visited.put(timeline.moment(), simulation.index());
    stops = new Stops(List.of(), Map.of(), false, true, true);
    atBreakpoint = event -> false;
  }

  private void makeRandomMove(String label) {
    int here = simulation.index();
    List<Integer> calls = script.get(here).serials();
    List<Integer> callers = calls.stream().skip(1).toList();
    int choice = random.nextInt(here == script.end() ? 7 : 12);
    int expected =
        switch (choice) {
          case 0 -> expect(timeline.reverseStep(MAIN_THREAD), before(here, event -> true));
          case 1 ->
              expect(
                  timeline.reverseNext(MAIN_THREAD),
                  before(here, calls.isEmpty() ? event -> true : madeIn(calls)));
          case 2 -> expect(timeline.reverseFinish(MAIN_THREAD), before(here, madeIn(callers)));
          case 3 -> expect(timeline.reverseContinue(stops), before(here, atBreakpoint));
          case 4 -> reverseWatch(here);
          case 5 -> undoOrRestore(here);
          case 6 -> changeBreakpoints(here);
          case 7, 8 -> expect(timeline.stepIn(MAIN_THREAD, stops), after(here, event -> true));
          case 9 ->
              expect(
                  timeline.next(MAIN_THREAD, stops), after(here, atBreakpoint.or(madeIn(calls))));
          case 10 ->
              expect(
                  timeline.stepOut(MAIN_THREAD, stops),
                  Math.min(after(here, atBreakpoint), returnFrom(here)));
          default -> expect(timeline.resume(stops), after(here, atBreakpoint));
        };
    assertThat(simulation.index())
        .as("%s: choice %d from %d", label, choice, here)
        .isEqualTo(expected);
    if (choice < 4 || choice > 6) {
      origins.push(here);
    }
  }

  private int expect(Landing landing, int index) {
    assertThat(landing.reason() == Landing.Reason.ENTRY).isEqualTo(index < 0);
    return index < 0 ? after(-1, event -> true) : index;
  }

  private int reverseWatch(int here) {
    WatchMode mode = random.nextBoolean() ? WatchMode.EXACT : WatchMode.BISECT;
    int expected = before(here, event -> event.value() != script.get(here).value());
    Change change = timeline.reverseWatch(simulation, mode);
    assertThat(change.moment().isPresent()).isEqualTo(expected >= 0);
    if (mode == WatchMode.BISECT) {
      long passed =
          script.events().stream()
              .limit(here + 1L)
              .filter(event -> event.kind() == Kind.STOP)
              .count();
      assertThat((double) change.evaluations())
          .isLessThanOrEqualTo(2 * Math.log((double) passed) / Math.log(2) + 8);
    }
    change.moment().ifPresent(any -> origins.push(here));
    return expected < 0 ? here : expected;
  }

  private int undoOrRestore(int here) {
    if (!origins.isEmpty() && random.nextBoolean()) {
      timeline.undo(1);
      return origins.pop();
    }
    Moment moment = List.copyOf(visited.keySet()).get(random.nextInt(visited.size()));
    timeline.restore(moment);
    origins.push(here);
    return visited.get(moment);
  }

  private int changeBreakpoints(int here) {
    int line = random.nextInt(3) * 10 + random.nextInt(5);
    boolean conditional = random.nextBoolean();
    int every = random.nextBoolean() ? 1 : 3;
    Optional<HitCondition> hits =
        every == 1 ? Optional.empty() : Optional.of(HitCondition.parse("% " + every));
    stops =
        new Stops(
            List.of(new Breakpoint(1, "file", line, "", conditional ? "odd" : "", hits, "")),
            Map.of(),
            false,
            true,
            true);
    List<Event> candidates =
        script.events().stream()
            .filter(
                event ->
                    event.kind() == Kind.STOP
                        && event.line() == line
                        && (!conditional || event.value() % 2 == 1))
            .toList();
    Set<Event> stopping = Collections.newSetFromMap(new IdentityHashMap<>());
    IntStream.range(0, candidates.size())
        .filter(i -> (i + 1) % every == 0)
        .forEach(i -> stopping.add(candidates.get(i)));
    atBreakpoint = stopping::contains;
    return here;
  }

  private int returnFrom(int here) {
    return IntStream.range(here + 1, script.end())
        .filter(i -> script.get(i).serials().size() < script.get(here).serials().size())
        .findFirst()
        .orElse(script.end());
  }

  private int after(int here, Predicate<Event> test) {
    return IntStream.range(here + 1, script.end())
        .filter(i -> isStop(i, test))
        .findFirst()
        .orElse(script.end());
  }

  private int before(int here, Predicate<Event> test) {
    return IntStream.range(0, here).filter(i -> isStop(i, test)).max().orElse(-1);
  }

  private boolean isStop(int index, Predicate<Event> test) {
    return script.get(index).kind() == Kind.STOP && test.test(script.get(index));
  }

  private static Predicate<Event> madeIn(List<Integer> serials) {
    return event -> serials.contains(event.serials().get(0));
  }
}
