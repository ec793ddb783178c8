package org.urdb.adapter.session;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.urdb.core.DebugException;
import org.urdb.core.FollowedProcess;
import org.urdb.core.Moment;
import org.urdb.core.Processes;

/**
 * Names the stops in answers, for {@code restore}. Finding one may take a replay, so that waits.
 */
final class RowNames {
  private static final int MOST_KEPT = 100_000;
  private static final String PREFIX = "@r";

  private record Key(FollowedProcess process, Object place) {}

  private record Named(Key key, Supplier<Moment> moment) {}

  private final Map<Key, String> names = new HashMap<>();
  private final Map<String, Named> stops = new LinkedHashMap<>();
  private long count;

  /** A place keeps its name for as long as that is remembered. */
  String nameOf(FollowedProcess process, Object place, Supplier<Moment> moment) {
    Key key = new Key(process, place);
    String name = names.computeIfAbsent(key, any -> PREFIX + ++count);
    stops.remove(name);
    stops.put(name, new Named(key, moment));
    if (stops.size() > MOST_KEPT) {
      names.remove(stops.remove(stops.keySet().iterator().next()).key());
    }
    return name;
  }

  Optional<Processes.Spot> find(String name) {
    if (!name.matches(PREFIX + "\\d+")) {
      return Optional.empty();
    }
    Named named = stops.get(name);
    if (named == null || named.key().process().isForgotten()) {
      throw new DebugException("There is no row '" + name + "' now. Ask the question again.");
    }
    if (named.key().process().isRunning()) {
      throw new DebugException(
          "That row is in " + named.key().process().host().label() + ", which has not paused.");
    }
    return Optional.of(new Processes.Spot(named.key().process(), named.moment().get()));
  }
}
