package org.urdb.adapter.session;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.WeakHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToLongBiFunction;
import java.util.stream.Stream;
import org.urdb.core.Breakpoint;
import org.urdb.core.Cancelled;
import org.urdb.core.DebugException;
import org.urdb.core.FollowedProcess;
import org.urdb.core.Halt;
import org.urdb.core.Moment;
import org.urdb.core.Processes;
import org.urdb.core.Replays;
import org.urdb.core.Watch;
import org.urdb.core.questions.Examinee;
import org.urdb.core.questions.Link;
import org.urdb.core.questions.Lists;
import org.urdb.core.questions.Page;
import org.urdb.core.questions.Row;
import org.urdb.core.questions.Stop;
import org.urdb.core.questions.Why;

/** The questions about the past. None of them moves the user. */
public final class Answers {
  /** The most in one answer, which bounds the memory that it takes. */
  public static final int MOST_ROWS = 10_000;

  /** A stop as the user knows it. {@code restore} takes its name. */
  public record Where(String name, long thread, String path, int line) {}

  /** A row, and its place in its list, from 0. */
  public record Entry(long number, Where where, Row row) {}

  /** Which rows are wanted, and who takes them as they are found. */
  public record Wanted(long start, long count, Consumer<List<Entry>> entries) {}

  /** How long a whole list is, and what it leaves out. */
  public record Total(long rows, List<String> notes) {}

  /** {@code where} names the stops in the chain. */
  public record Chain(Link value, Function<Stop, Where> where, List<String> notes) {}

  /** Rows of several processes are merged in memory, from the first on. */
  private static final int MOST_MERGED = 100_000;

  private static final int USUAL_DEPTH = 8;
  private static final int USUAL_SEARCHES = 25;
  private static final int MOST_SEARCHES = 400;
  private static final int MOST_LINES_COUNTED = 3000;
  private static final Duration LONGEST_COUNT = Duration.ofSeconds(1);

  private final Processes processes;
  private final Inspectors inspectors;
  private final Breakpoints breakpoints;
  private final RowNames names;
  private final Map<FollowedProcess, Lists> lists = new WeakHashMap<>();

  Answers(Processes processes, Inspectors inspectors, Breakpoints breakpoints, RowNames names) {
    this.processes = processes;
    this.inspectors = inspectors;
    this.breakpoints = breakpoints;
    this.names = names;
  }

  public Total hits(UserBreakpoint.Wish place, List<String> expressions, Wanted wanted) {
    Breakpoint line = breakpoints.destination(place);
    return list(
        processes.halted(),
        wanted,
        (process, page) -> listsOf(process).hits(examinee(process), line, expressions, page));
  }

  public Total calls(UserBreakpoint.Wish function, Wanted wanted) {
    Breakpoint opening = breakpoints.destination(function);
    List<String> doubts =
        processes.halted().stream()
            .flatMap(
                each ->
                    SessionHost.subjectOf(each)
                        .debugger()
                        .doubtAboutCalls(function.function())
                        .stream())
            .distinct()
            .toList();
    Total total =
        list(
            processes.halted(),
            wanted,
            (process, page) -> listsOf(process).calls(examinee(process), opening, page));
    return new Total(total.rows(), Stream.concat(total.notes().stream(), doubts.stream()).toList());
  }

  public Total history(String expression, Frame frame, boolean followsObject, Wanted wanted) {
    FollowedProcess owner = inspectors.find(frame.thread()).process();
    Watch watch =
        inspectors.ofThread(frame.thread()).bind(expression, frame.handle(), followsObject);
    Moment here = owner.timeline().moment();
    List<Object> question = List.of(expression, frame, followsObject);
    Total total =
        list(
            List.of(owner),
            wanted,
            (process, page) ->
                listsOf(process)
                    .history(examinee(process), expression, watch, here, question, page));
    return new Total(total.rows(), notesOn(owner, expression, watch));
  }

  /** It follows the object if the expression names a part of one. */
  public Chain why(String expression, Frame frame, OptionalInt depth) {
    FollowedProcess process = inspectors.find(frame.thread()).process();
    Watch watch = followOrWatch(inspectors.ofThread(frame.thread()), expression, frame);
    Link value =
        ask(
            () ->
                Why.of(
                    examinee(process),
                    expression,
                    watch,
                    process.timeline().moment(),
                    depth.orElse(USUAL_DEPTH),
                    depth.isPresent() ? MOST_SEARCHES : USUAL_SEARCHES));
    return new Chain(value, stop -> whereIs(process, stop), notesOn(process, expression, watch));
  }

  private static Watch followOrWatch(Inspector inspector, String expression, Frame frame) {
    try {
      return inspector.bind(expression, frame.handle(), true);
    } catch (DebugException noPath) {
      return inspector.bind(expression, frame.handle(), false);
    }
  }

  /** How often each line of a file has run, by its number. Nothing if counting would take long. */
  public Optional<Map<Integer, Long>> hitCounts(Path source) {
    List<Breakpoint> lines = onEachLine(source);
    Map<Integer, Long> sums = new TreeMap<>();
    for (FollowedProcess process : processes.halted()) {
      Optional<Map<Integer, Long>> counts =
          ask(() -> Lists.counts(process.timeline().replays(), lines, LONGEST_COUNT));
      if (counts.isEmpty()) {
        return Optional.empty();
      }
      counts.get().forEach((line, count) -> sums.merge(line, count, Long::sum));
    }
    sums.values().removeIf(count -> count == 0);
    return Optional.of(sums);
  }

  /** A breakpoint for each that makes stops, whose id is its number. */
  private List<Breakpoint> onEachLine(Path source) {
    List<Breakpoint> lines = new ArrayList<>();
    try {
      for (int line = 1; lines.size() < MOST_LINES_COUNTED; line++) {
        Breakpoint next = breakpoints.destination(UserBreakpoint.Wish.at(source.toString(), line));
        line = next.line();
        lines.add(new Breakpoint(line, next.path(), line, "", "", Optional.empty(), ""));
      }
    } catch (DebugException noMoreCode) {
      // That is the end of the file.
    }
    return lines;
  }

  public Printouts output() {
    return new Printouts(processes, inspectors, names);
  }

  private Total list(
      List<FollowedProcess> asked,
      Wanted wanted,
      ToLongBiFunction<FollowedProcess, Page> question) {
    long count = Math.min(wanted.count(), MOST_ROWS);
    AtomicLong next = new AtomicLong(wanted.start());
    BiFunction<FollowedProcess, Row, Entry> numbering =
        (process, row) -> new Entry(next.getAndIncrement(), whereIs(process, row.stop()), row);
    List<String> notes =
        new ArrayList<>(asked.stream().flatMap(each -> gapsIn(each).stream()).distinct().toList());
    notes.addAll(processes.leftOutNotices());
    if (asked.size() == 1) {
      FollowedProcess only = asked.get(0);
      Page page =
          new Page(
              wanted.start(),
              count,
              rows ->
                  wanted
                      .entries()
                      .accept(rows.stream().map(row -> numbering.apply(only, row)).toList()));
      return new Total(ask(() -> question.applyAsLong(only, page)), notes);
    }
    if (wanted.start() > MOST_MERGED) {
      throw new DebugException(
          "With several processes, a page can start at row "
              + MOST_MERGED
              + " at most. Add a condition.");
    }
    List<Map.Entry<FollowedProcess, Row>> merged = new ArrayList<>();
    long total = 0;
    for (FollowedProcess process : asked) {
      Page page =
          new Page(
              0,
              wanted.start() + count,
              rows -> rows.forEach(row -> merged.add(Map.entry(process, row))));
      total += ask(() -> question.applyAsLong(process, page));
      merged.sort(Comparator.comparingLong(each -> each.getValue().stop().time()));
      merged.subList((int) Math.min(merged.size(), page.count()), merged.size()).clear();
    }
    wanted
        .entries()
        .accept(
            merged.stream()
                .skip(wanted.start())
                .map(each -> numbering.apply(each.getKey(), each.getValue()))
                .toList());
    return new Total(total, notes);
  }

  private <T> T ask(Supplier<T> question) {
    try {
      return StopInWords.explaining(processes, question);
    } catch (Cancelled cancelled) {
      throw new DebugException("The question was cancelled.", cancelled);
    }
  }

  private static List<String> notesOn(FollowedProcess process, String expression, Watch watch) {
    return Stream.concat(
            gapsIn(process).stream(), Stream.of(ChangeInWords.doubtAbout(expression, watch)))
        .filter(note -> !note.isEmpty())
        .toList();
  }

  private static List<String> gapsIn(FollowedProcess process) {
    Replays replays = process.timeline().replays();
    List<String> gaps = new ArrayList<>();
    if (!replays.isWhole()) {
      gaps.add("The oldest past has been forgotten, and is left out.");
    }
    if (replays.leavesOutThreads()) {
      gaps.add("With this engine only the main thread has a past, so the others are left out.");
    }
    if (!SessionHost.subjectOf(process).debugger().stopsInAllThreads()
        && process.timeline().lastHalt().is(Halt.Flag.THREADED)) {
      gaps.add("In this language only the main thread makes stops, so the others are left out.");
    }
    return gaps;
  }

  private Lists listsOf(FollowedProcess process) {
    return lists.computeIfAbsent(process, any -> new Lists());
  }

  private Where whereIs(FollowedProcess process, Stop stop) {
    String name =
        names.nameOf(
            process,
            stop.at(),
            () -> process.timeline().replays().locate(stop.at(), stop.passed()));
    return new Where(name, inspectors.shown(process, stop.thread()), stop.path(), stop.line());
  }

  /** The first process that ran any of the user's code. */
  public Examinee first() {
    return examinee(processes.first().process());
  }

  public boolean hasOneProcess() {
    return processes.all().size() == 1;
  }

  private Examinee examinee(FollowedProcess process) {
    Subject subject = SessionHost.subjectOf(process);
    return new Examinee(
        process.timeline().replays(),
        execution -> subject.debugger().view(execution).examiner(),
        path -> EditedSources.isEdited(path, subject),
        !hasOneProcess());
  }
}
