package org.urdb.core;

import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/** The paper's command history: the legs of the real run, with repeated steps coalesced. */
final class History {
  private final NavigableMap<Moment, Waypoint> waypoints = new TreeMap<>();
  private final NavigableMap<Moment, Long> fingerprints = new TreeMap<>();
  private Moment first;

  History() {}

  History(Snapshot<?> snapshot) {
    first = snapshot.first();
    snapshot.waypoints().forEach(each -> waypoints.put(each.moment(), each));
    snapshot.fingerprints().forEach(each -> fingerprints.put(each.moment(), each.digest()));
  }

  List<Waypoint> waypoints() {
    return List.copyOf(waypoints.values());
  }

  List<Snapshot.Fingerprint> fingerprints() {
    return fingerprints.entrySet().stream()
        .map(each -> new Snapshot.Fingerprint(each.getKey(), each.getValue()))
        .toList();
  }

  boolean isEmpty() {
    return first == null;
  }

  void add(Waypoint waypoint, long fingerprint) {
    if (isEmpty()) {
      first = waypoint.moment();
    } else if (last().isPlainStep() && waypoint.isPlainStep()) {
      waypoints.pollLastEntry();
    }
    waypoints.put(waypoint.moment(), waypoint);
    fingerprints.put(waypoint.moment(), fingerprint);
  }

  void makeLastASeam() {
    waypoints.put(present(), last().asSeam());
  }

  void forgetBefore(Moment moment) {
    first = moment;
    waypoints.headMap(moment).clear();
    fingerprints.headMap(moment).clear();
  }

  /** The earliest moment that is still kept. */
  Moment first() {
    return first;
  }

  Moment present() {
    return waypoints.lastKey();
  }

  Waypoint last() {
    return waypoints.lastEntry().getValue();
  }

  Optional<Waypoint> at(Moment moment) {
    return Optional.ofNullable(waypoints.get(moment));
  }

  Waypoint after(Moment moment) {
    return waypoints.higherEntry(moment).getValue();
  }

  boolean isKnown(Moment moment) {
    return fingerprints.containsKey(moment);
  }

  /** Whether the real process is known to have been in another state at this moment. */
  boolean contradicts(Moment moment, Execution copy) {
    Long known = fingerprints.get(moment);
    return known != null && known != copy.fingerprint(false);
  }
}
