package org.urdb.core;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** The paper's command history: the legs of the real run, with repeated steps coalesced. */
final class History {
  /** When the real process came to a moment, and when it went on, as {@link System#nanoTime}. */
  private record Hold(long from, long until) {}

  private final NavigableMap<Moment, Waypoint> waypoints = new TreeMap<>();
  private final NavigableMap<Moment, Long> fingerprints = new TreeMap<>();
  private final NavigableMap<Moment, Hold> holds = new TreeMap<>();

  /** Where the user has changed the real process. */
  final Set<Moment> edits = new HashSet<>();

  private Moment first;
  private boolean isWhole = true;

  History() {}

  History(Snapshot<?> snapshot) {
    first = snapshot.first();
    snapshot.waypoints().forEach(each -> waypoints.put(each.moment(), each));
    snapshot.fingerprints().forEach(each -> fingerprints.put(each.moment(), each.digest()));
  }

  History(Archive<?> archive) {
    first = archive.first();
    isWhole = archive.isWhole();
    archive.waypoints().forEach(each -> waypoints.put(each.moment(), each));
    archive.fingerprints().forEach(each -> fingerprints.put(each.moment(), each.digest()));
    archive.holds().forEach(each -> holds.put(each.moment(), new Hold(each.from(), each.until())));
    edits.addAll(archive.edits());
  }

  <C> Archive<C> archive(List<Snapshot.Kept<C>> checkpoints) {
    List<Archive.Hold> times = new ArrayList<>();
    holds.forEach((moment, hold) -> times.add(new Archive.Hold(moment, hold.from(), hold.until())));
    return new Archive<>(
        first, waypoints(), fingerprints(), times, List.copyOf(edits), isWhole, checkpoints);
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
    markPresentAsNow();
  }

  void markPresentAsNow() {
    holds.put(present(), new Hold(System.nanoTime(), Long.MAX_VALUE));
  }

  /** The real process is about to go on. */
  void leavePresent() {
    holds.computeIfPresent(
        present(), (any, hold) -> new Hold(hold.from(), Math.min(hold.until(), System.nanoTime())));
  }

  /** The process cannot have been at this moment any earlier, or else it was held there then. */
  long timeOf(Moment moment) {
    Map.Entry<Moment, Hold> known = holds.floorEntry(moment);
    if (known == null) {
      return 0;
    }
    return known.getKey().equals(moment) ? known.getValue().from() : known.getValue().until();
  }

  /** The latest moment at which the real process had halted by that time, else the first. */
  Moment lastKnownBy(long time) {
    return holds.descendingMap().entrySet().stream()
        .filter(each -> each.getValue().from() <= time)
        .map(Map.Entry::getKey)
        .findFirst()
        .orElse(first);
  }

  Optional<Moment> heldAt(long time) {
    return Optional.of(lastKnownBy(time)).filter(moment -> time < holds.get(moment).until());
  }

  Moment knownAfter(Moment moment) {
    return holds.higherKey(moment);
  }

  void makeLastASeam() {
    waypoints.put(present(), last().asSeam());
  }

  void forgetBefore(Moment moment) {
    long time = timeOf(moment);
    holds.putIfAbsent(moment, new Hold(time, time));
    holds.headMap(moment).clear();
    first = moment;
    isWhole = false;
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

  /** Whether nothing has been forgotten. */
  boolean isWhole() {
    return isWhole;
  }

  /** The most that the program can have spent between the first stop and this moment. */
  Duration processorTimeBy(Moment moment) {
    return waypoints
        .ceilingEntry(moment)
        .getValue()
        .halt()
        .processorTime()
        .minus(waypoints.firstEntry().getValue().halt().processorTime());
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
