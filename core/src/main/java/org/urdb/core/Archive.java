package org.urdb.core;

import java.time.Duration;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The past of one process, to be visited when the process has long gone.
 *
 * @param first the earliest moment in it
 * @param edits where the user changed the process
 * @param isWhole whether it begins at the process's first stop
 * @param checkpoints earliest first; one is at {@code first}
 */
public record Archive<C>(
    Moment first,
    List<Waypoint> waypoints,
    List<Snapshot.Fingerprint> fingerprints,
    List<Hold> holds,
    List<Moment> edits,
    boolean isWhole,
    List<Snapshot.Kept<C>> checkpoints) {

  /** When the real process came to a moment, and when it went on, by its machine's clock. */
  public record Hold(Moment moment, long from, long until) {}

  public Waypoint last() {
    return waypoints.get(waypoints.size() - 1);
  }

  /** The time of a waypoint, which orders it among those of other processes. */
  public long timeOf(Moment moment) {
    return holds.stream()
        .takeWhile(each -> !moment.isBefore(each.moment()))
        .reduce((earlier, later) -> later)
        .map(Hold::from)
        .orElse(0L);
  }

  /** The processor time that it covers. */
  public Duration length() {
    return last().halt().processorTime().minusNanos(checkpoints.get(0).nanos());
  }

  /** The checkpoints at or before the moment, earliest first. */
  public List<Snapshot.Kept<C>> checkpointsUpTo(Moment moment) {
    return checkpoints.stream().filter(each -> !moment.isBefore(each.moment())).toList();
  }

  /** How long a replay takes to a waypoint, from the checkpoint before it. */
  public Duration replayTo(Moment moment) {
    long from = checkpointsUpTo(moment).stream().mapToLong(Snapshot.Kept::nanos).max().orElse(0);
    return waypoints.stream()
        .filter(each -> each.moment().equals(moment))
        .findFirst()
        .orElseThrow()
        .halt()
        .processorTime()
        .minusNanos(from);
  }

  /** Its latest part, which is at most that long if there is a checkpoint to begin at. */
  public Archive<C> latest(Duration wanted) {
    long earliest = last().halt().processorTime().minus(wanted).toNanos();
    int start = 0;
    while (start < checkpoints.size() - 1 && checkpoints.get(start).nanos() < earliest) {
      start++;
    }
    if (start == 0) {
      return this;
    }
    History history = new History(this);
    history.forgetBefore(checkpoints.get(start).moment());
    return history.archive(checkpoints.subList(start, checkpoints.size()));
  }

  /**
   * The checkpoints that no replay could do without, or that make the first moves from the opening
   * quick.
   */
  public List<Snapshot.Kept<C>> essentialFor(Moment opening) {
    int upToOpening = checkpointsUpTo(opening).size();
    return IntStream.range(0, checkpoints.size())
        .filter(
            i ->
                i == 0
                    || i == checkpoints.size() - 1
                    || (i < upToOpening && i >= upToOpening - 2)
                    || checkpoints.get(i).pinned())
        .mapToObj(checkpoints::get)
        .toList();
  }

  /**
   * Of the checkpoints that are not among {@code taken}, the one that is furthest from any that is.
   */
  public Optional<Snapshot.Kept<C>> mostMissed(Collection<Snapshot.Kept<C>> taken) {
    return checkpoints.stream()
        .filter(each -> !taken.contains(each))
        .max(
            Comparator.comparingLong(
                each ->
                    taken.stream()
                        .mapToLong(other -> Math.abs(other.nanos() - each.nanos()))
                        .min()
                        .orElse(0)));
  }

  public <D> Archive<D> with(List<Snapshot.Kept<D>> others) {
    return new Archive<>(first, waypoints, fingerprints, holds, edits, isWhole, others);
  }
}
