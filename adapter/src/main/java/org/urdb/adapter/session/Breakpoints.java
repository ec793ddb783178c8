package org.urdb.adapter.session;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.urdb.adapter.recording.Index;
import org.urdb.adapter.recording.RecordedSources;
import org.urdb.agent.Debugger;
import org.urdb.core.Breakpoint;
import org.urdb.core.DebugException;
import org.urdb.core.HitCondition;
import org.urdb.core.ProcessHost;
import org.urdb.core.Stops;
import org.urdb.core.Watch;

/** All that is set to stop the program. It outlasts restarts, but for the watches. */
public final class Breakpoints {
  /** A watch can be read only in the process where it was set. */
  public record OwnedWatch(Watch watch, ProcessHost owner) {}

  private static final String FUNCTIONS = "";

  private final Map<String, List<UserBreakpoint>> byPath = new LinkedHashMap<>();
  private final Map<Integer, OwnedWatch> watches = new LinkedHashMap<>();
  private final Map<String, OwnedWatch> offered = new HashMap<>();
  private final Set<Debugger> debuggers = new LinkedHashSet<>();
  private final Set<ErrorFilter> errors =
      Stream.of(ErrorFilter.values())
          .filter(ErrorFilter::isOnAtFirst)
          .collect(Collectors.toCollection(HashSet::new));
  private final Set<Integer> disabled = new HashSet<>();
  private final Set<Integer> temporary = new HashSet<>();
  private final Map<Integer, Integer> timesStopped = new HashMap<>();
  private RecordedSources sources = RecordedSources.NONE;
  private boolean launched;
  private int lastId;

  /** Replaces those of one source file. */
  public List<UserBreakpoint> setInFile(Path source, List<UserBreakpoint.Wish> wishes) {
    return replace(source.toString(), wishes);
  }

  public List<UserBreakpoint> setOnFunctions(List<UserBreakpoint.Wish> wishes) {
    return replace(FUNCTIONS, wishes);
  }

  public UserBreakpoint add(UserBreakpoint.Wish wish) {
    UserBreakpoint added = place(++lastId, wish);
    byPath.merge(
        wish.path(),
        List.of(added),
        (old, more) -> Stream.concat(old.stream(), more.stream()).toList());
    return added;
  }

  /** The breakpoint keeps its id. */
  public UserBreakpoint change(int id, UserBreakpoint.Wish wish) {
    UserBreakpoint changed = place(id, wish);
    byPath.replaceAll(
        (path, list) ->
            list.stream().map(each -> each.placed().id() == id ? changed : each).toList());
    return changed;
  }

  /** Returns whether there was such a breakpoint or watch. */
  public boolean remove(int id) {
    boolean known = all().stream().anyMatch(each -> each.placed().id() == id);
    byPath.replaceAll(
        (path, list) -> list.stream().filter(each -> each.placed().id() != id).toList());
    return watches.remove(id) != null || known;
  }

  public List<UserBreakpoint> all() {
    return byPath.values().stream().flatMap(List::stream).toList();
  }

  List<Path> files() {
    return all().stream()
        .map(each -> each.wish().path())
        .filter(path -> !path.isEmpty())
        .map(Path::of)
        .toList();
  }

  boolean areOnFunctions(List<Integer> ids) {
    return !ids.isEmpty()
        && byPath.getOrDefault(FUNCTIONS, List.of()).stream()
            .map(each -> each.placed().id())
            .toList()
            .containsAll(ids);
  }

  /** Keeps a watch that may be set later in this run, and returns its key. */
  public String offerWatch(OwnedWatch watch) {
    String key = UUID.randomUUID().toString();
    offered.put(key, watch);
    return key;
  }

  public Optional<OwnedWatch> offeredWatch(String key) {
    return Optional.ofNullable(offered.get(key));
  }

  public int addWatch(OwnedWatch watch) {
    watches.put(++lastId, watch);
    return lastId;
  }

  public void clearWatches() {
    watches.clear();
  }

  /** The ids of all breakpoints and watches, in order. */
  public List<Integer> ids() {
    return Stream.concat(all().stream().map(each -> each.placed().id()), watches.keySet().stream())
        .sorted()
        .toList();
  }

  public void setEnabled(int id, boolean enabled) {
    include(disabled, id, !enabled);
  }

  public boolean isEnabled(int id) {
    return !disabled.contains(id);
  }

  /** It is removed once it has stopped the program. */
  public void makeTemporary(int id) {
    temporary.add(id);
  }

  public boolean isTemporary(int id) {
    return temporary.contains(id);
  }

  /** How often the user has stopped there, in either direction. */
  public int timesStopped(int id) {
    return timesStopped.getOrDefault(id, 0);
  }

  void noteStop(List<Integer> ids) {
    ids.forEach(id -> timesStopped.merge(id, 1, Integer::sum));
    ids.stream().filter(temporary::remove).forEach(this::remove);
  }

  public void setStopsAt(ErrorFilter filter, boolean stops) {
    include(errors, filter, stops);
  }

  public boolean stopsAt(ErrorFilter filter) {
    return errors.contains(filter);
  }

  private static <T> void include(Set<T> set, T member, boolean included) {
    if (included) {
      set.add(member);
    } else {
      set.remove(member);
    }
  }

  /** For one move. It has the id 0, and a {@link DebugException} says why there can be none. */
  Breakpoint destination(UserBreakpoint.Wish wish) {
    UserBreakpoint placed = place(0, wish);
    if (!placed.isVerified()) {
      throw new DebugException(placed.problem());
    }
    return placed.placed();
  }

  Stops stops(Settings settings, ProcessHost process) {
    if (settings.noDebug()) {
      return Stops.only(List.of());
    }
    // One in code that is not loaded yet is included, in case that happens during the move.
    List<Breakpoint> usable =
        all().stream()
            .map(UserBreakpoint::placed)
            .filter(each -> each.line() >= 0 && isEnabled(each.id()))
            .toList();
    Map<Integer, Watch> own = new LinkedHashMap<>();
    watches.forEach(
        (id, each) -> {
          if (each.owner().equals(process) && isEnabled(id)) {
            own.put(id, each.watch());
          }
        });
    return new Stops(
        usable,
        own,
        stopsAt(ErrorFilter.RAISED),
        stopsAt(ErrorFilter.UNCAUGHT),
        settings.stopOnExit(),
        stopsAt(ErrorFilter.TESTS));
  }

  /** Places all afresh, since the sources may have changed. */
  void use(List<Debugger> first, RecordedSources itsSources, Consumer<UserBreakpoint> changed) {
    launched = true;
    sources = itsSources;
    debuggers.clear();
    debuggers.addAll(first);
    offered.clear();
    watches.clear();
    placeAgain(any -> true, changed);
  }

  /** For a recording. A watch belongs to a process that runs, and is left out. */
  List<Index.Breakpoint> saved() {
    return all().stream()
        .map(each -> each.saved(sources.mirror, isEnabled(each.placed().id())))
        .toList();
  }

  /** Adds those of a recording, unless the user has them already. */
  void recall(List<Index.Breakpoint> saved, Consumer<UserBreakpoint> added) {
    for (Index.Breakpoint each : saved) {
      if (all().stream().noneMatch(own -> own.saved(sources.mirror, each.enabled()).equals(each))) {
        UserBreakpoint recalled = add(UserBreakpoint.Wish.of(each, sources));
        setEnabled(recalled.placed().id(), each.enabled());
        added.accept(recalled);
      }
    }
  }

  /** For the debugger of one more process, which may be running a later version of a file. */
  void alsoUse(Debugger next, Consumer<UserBreakpoint> changed) {
    boolean isNew = debuggers.add(next);
    placeAgain(old -> isNew || !old.isVerified() || !old.wish().path().isEmpty(), changed);
  }

  /** Tries again to place those that are not verified. */
  void retry(Consumer<UserBreakpoint> changed) {
    placeAgain(old -> !old.isVerified(), changed);
  }

  private void placeAgain(Predicate<UserBreakpoint> which, Consumer<UserBreakpoint> changed) {
    byPath.replaceAll(
        (path, list) ->
            list.stream()
                .map(
                    old -> {
                      UserBreakpoint now =
                          which.test(old) ? place(old.placed().id(), old.wish()) : old;
                      if (!now.equals(old)) {
                        changed.accept(now);
                      }
                      return now;
                    })
                .toList());
  }

  /** An unchanged breakpoint keeps its id, and with it the hits that were counted. */
  private List<UserBreakpoint> replace(String key, List<UserBreakpoint.Wish> wishes) {
    Map<UserBreakpoint.Wish, Integer> ids = new HashMap<>();
    byPath.getOrDefault(key, List.of()).forEach(old -> ids.put(old.wish(), old.placed().id()));
    List<UserBreakpoint> placed =
        wishes.stream()
            .map(wish -> place(ids.containsKey(wish) ? ids.remove(wish) : ++lastId, wish))
            .toList();
    byPath.put(key, placed);
    return placed;
  }

  private UserBreakpoint place(int id, UserBreakpoint.Wish wish) {
    String path = wish.path().isEmpty() ? "" : sources.meantBy(Path.of(wish.path())).toString();
    Optional<HitCondition> hits = Optional.empty();
    int line = -1;
    String problem = "";
    try {
      hits = Optional.of(wish.hits()).filter(text -> !text.isBlank()).map(HitCondition::parse);
      if (path.isEmpty() ? wish.function().isBlank() : wish.line() < 1) {
        throw new DebugException("A breakpoint needs a line from 1 on, or the name of a function.");
      }
      line = wish.line();
      line = placeInAny(path, wish);
    } catch (DebugException refused) {
      problem = refused.getMessage();
    }
    return new UserBreakpoint(
        wish,
        new Breakpoint(
            id, path, line, wish.function(), wish.condition().strip(), hits, wish.logMessage()),
        problem);
  }

  /** Throws the first refusal if no debugger takes it. Each hears of a line, to know it later. */
  private int placeInAny(String path, UserBreakpoint.Wish wish) {
    List<Integer> lines = new ArrayList<>();
    List<DebugException> refusals = new ArrayList<>();
    for (Debugger debugger : debuggers) {
      try {
        if (path.isEmpty()) {
          debugger.checkFunction(wish.function());
          return wish.line();
        }
        lines.add(debugger.placeBreakpoint(Path.of(path), wish.line()));
      } catch (DebugException refused) {
        refusals.add(refused);
      }
    }
    if (lines.isEmpty()) {
      String early =
          launched
              ? "None of your code has been reached yet."
              : "The program has not been launched yet.";
      throw refusals.isEmpty() ? new DebugException(early) : refusals.get(0);
    }
    return Collections.min(lines);
  }
}
