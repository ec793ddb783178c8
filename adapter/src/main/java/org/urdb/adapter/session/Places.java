package org.urdb.adapter.session;

import java.nio.file.Path;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.urdb.adapter.recording.Index;
import org.urdb.agent.RealPaths;
import org.urdb.agent.View;
import org.urdb.agent.recording.Mirror;
import org.urdb.core.Breakpoint;
import org.urdb.core.DebugException;
import org.urdb.core.FollowedProcess;
import org.urdb.core.Halt;
import org.urdb.core.Moment;
import org.urdb.core.Processes;
import org.urdb.core.Processes.Spot;
import org.urdb.core.Survey;

/** The moments that have names: the user's marks, and the stops visited lately. */
public final class Places {
  /** A named moment, and the innermost frame there. */
  public record Place(String name, Moment moment, View.Frame frame) {}

  /**
   * What tells a place from others on the same line.
   *
   * @param threadName empty if the program had had only one thread by then
   * @param pass how many stops the line had made, this one too, if that is known
   * @param position in the run of its process, from 0 at the first stop to 1 at the present
   */
  public record Details(long thread, String threadName, OptionalLong pass, double position) {}

  /** A place in one process, and the time by which it is ordered among those in others. */
  private record Entry(
      Place place,
      FollowedProcess process,
      long time,
      long thread,
      String threadName,
      OptionalLong pass) {
    static Entry saved(Place place, FollowedProcess process) {
      return new Entry(place, process, 0, Halt.MAIN_THREAD, "", OptionalLong.empty());
    }

    static Entry of(Index.Place stored, List<FollowedProcess> recorded, Mirror mirror) {
      String path = mirror.here(Path.of(stored.path())).toString();
      View.Frame frame = new View.Frame("", stored.function(), path, stored.line(), stored.own());
      return new Entry(
          new Place(stored.name(), stored.spot().moment(), frame),
          recorded.get(stored.spot().process()),
          stored.time(),
          stored.thread(),
          stored.threadName(),
          OptionalLong.empty());
    }

    Index.Place stored(List<FollowedProcess> recorded, Mirror mirror) {
      View.Frame frame = place.frame();
      Path path = Path.of(frame.path());
      return new Index.Place(
          place.name(),
          new Index.Spot(recorded.indexOf(process), place.moment()),
          frame.name(),
          path.isAbsolute() ? mirror.recorded(path).toString() : "",
          frame.line(),
          frame.own(),
          time,
          thread,
          threadName);
    }

    Spot spot() {
      return new Spot(process, place.moment());
    }

    boolean isReachable() {
      return !process.isForgotten()
          && (process.isRunning() || !place.moment().isBefore(process.timeline().first()));
    }
  }

  private static final int MOST_VISITS_KEPT = 200;

  final RowNames rows = new RowNames();
  private final Processes processes;
  private final Map<String, Entry> marks = new LinkedHashMap<>();
  private final Map<Spot, Entry> visits = new LinkedHashMap<>();
  private final Inspectors inspectors;
  private final Map<Spot, OptionalLong> replayedPasses = new HashMap<>();
  private boolean isResumed;
  private int visitCount;

  Places(Processes processes, Inspectors inspectors) {
    this.inspectors = inspectors;
    this.processes = processes;
  }

  /** A saved run has one process. */
  void recall(List<Place> savedMarks, List<Place> savedVisits) {
    isResumed = true;
    FollowedProcess only = processes.here().process();
    savedMarks.forEach(place -> marks.put(place.name(), Entry.saved(place, only)));
    savedVisits.forEach(
        place -> visits.put(new Spot(only, place.moment()), Entry.saved(place, only)));
    countVisits();
  }

  void recall(Index.Session session, Mirror mirror) {
    session
        .marks()
        .forEach(each -> marks.put(each.name(), Entry.of(each, processes.all(), mirror)));
    session.visits().stream()
        .map(each -> Entry.of(each, processes.all(), mirror))
        .forEach(entry -> visits.put(entry.spot(), entry));
    countVisits();
  }

  private void countVisits() {
    visitCount =
        visits.values().stream()
            .mapToInt(entry -> Integer.parseInt(entry.place().name().substring(1)))
            .max()
            .orElse(0);
  }

  /** For a recording of these processes. */
  Index.Session inSession(
      List<FollowedProcess> recorded, List<Index.Breakpoint> breakpoints, Mirror mirror) {
    Function<Collection<Entry>, List<Index.Place>> stored =
        entries ->
            entries.stream()
                .filter(each -> recorded.contains(each.process()))
                .map(each -> each.stored(recorded, mirror))
                .toList();
    return new Index.Session(
        stored.apply(marks.values()), stored.apply(visits.values()), breakpoints);
  }

  /** Marks the current moment, unless the user has a mark of that name. */
  boolean markUnlessTaken(String name) {
    Optional<View.Frame> frame = frameHere().filter(any -> !marks.containsKey(name));
    frame.ifPresent(here -> mark(name, here));
    return frame.isPresent();
  }

  void visit(View.Frame frame) {
    visits.computeIfAbsent(processes.here(), any -> here("@" + ++visitCount, frame));
    if (visits.size() > MOST_VISITS_KEPT) {
      visits.remove(visits.keySet().iterator().next());
    }
  }

  /** Marks the current moment. With no name it gets the first free number. */
  Place mark(String wanted, View.Frame frame) {
    String name =
        wanted.isBlank()
            ? IntStream.iterate(1, number -> number + 1)
                .mapToObj(Integer::toString)
                .filter(each -> !marks.containsKey(each))
                .findFirst()
                .orElseThrow()
            : wanted.strip();
    if (name.equals("start") || name.equals("present") || name.startsWith("@")) {
      throw new DebugException("The names start, present and @N are taken. Choose another.");
    }
    marks.put(name, here(name, frame));
    return marks.get(name).place();
  }

  private Entry here(String name, View.Frame frame) {
    Spot spot = processes.here();
    Inspector inspector = inspectors.current();
    return new Entry(
        new Place(name, spot.moment(), frame),
        spot.process(),
        processes.timeHere(),
        inspector.thread(),
        inspector.threadNameIfNeeded(),
        isResumed ? OptionalLong.empty() : spot.process().timeline().execution().pass());
  }

  Spot find(String name) {
    if (name.equals("start") || name.equals("present")) {
      return name.equals("start") ? processes.first() : processes.present();
    }
    Entry entry = entryOf(name);
    if (!entry.isReachable()) {
      throw new DebugException(
          "'" + name + "' is in the part of the past that has been forgotten.");
    }
    return entry.spot();
  }

  private Entry entryOf(String name) {
    return entries()
        .filter(each -> each.place().name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new DebugException(
                    "There is no checkpoint '" + name + "'. The timeline lists them."));
  }

  /** In the order of the timeline, as are the next two. */
  public List<Place> marks() {
    return reachable(marks.values().stream());
  }

  public List<Place> visits() {
    return reachable(visits.values().stream());
  }

  public List<Place> all() {
    return reachable(entries());
  }

  public Details detailsOf(Place place) {
    Entry entry = entryOf(place.name());
    if (entry.process().isRunning()) {
      return new Details(entry.thread(), entry.threadName(), entry.pass(), 0);
    }
    Survey survey = entry.process().timeline().survey();
    OptionalLong pass =
        entry.pass().isPresent()
            ? entry.pass()
            : replayedPasses.computeIfAbsent(entry.spot(), any -> replayPass(place, survey));
    return new Details(entry.thread(), entry.threadName(), pass, survey.positionOf(place.moment()));
  }

  private static OptionalLong replayPass(Place place, Survey survey) {
    View.Frame frame = place.frame();
    if (frame.path().isEmpty() || !frame.own() || frame.name().equals("<end of program>")) {
      return OptionalLong.empty();
    }
    String path = RealPaths.of(Path.of(frame.path())).toString();
    try {
      return survey.passOf(
          new Breakpoint(0, path, frame.line(), "", "", Optional.empty(), ""), place.moment());
    } catch (DebugException unreachable) {
      return OptionalLong.empty();
    }
  }

  /** The innermost one where the user is, unless that could not be read. */
  public Optional<View.Frame> frameHere() {
    return Optional.ofNullable(visits.get(processes.here())).map(entry -> entry.place().frame());
  }

  public boolean isHere(Place place) {
    return entryOf(place.name()).spot().equals(processes.here());
  }

  public boolean isPresent(Place place) {
    return entryOf(place.name()).spot().equals(processes.present());
  }

  private Stream<Entry> entries() {
    return Stream.concat(visits.values().stream(), marks.values().stream());
  }

  private List<Place> reachable(Stream<Entry> entries) {
    boolean byTime = processes.all().size() > 1;
    return entries
        .filter(Entry::isReachable)
        .sorted(
            Comparator.comparingLong((Entry each) -> byTime ? each.time() : 0)
                .thenComparing(each -> each.place().moment()))
        .map(Entry::place)
        .toList();
  }
}
