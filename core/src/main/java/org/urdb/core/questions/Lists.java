package org.urdb.core.questions;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Supplier;
import org.urdb.core.Breakpoint;
import org.urdb.core.Moment;
import org.urdb.core.Replays;
import org.urdb.core.Watch;

/**
 * The lists of what has happened in the run of one process. Each method returns its list's length.
 */
public final class Lists {
  private static final int QUESTIONS_REMEMBERED = 16;

  private final Map<List<Object>, Pager> pagers = new LinkedHashMap<>();

  /** {@code place} may have a condition. */
  public long hits(Examinee examinee, Breakpoint place, List<String> expressions, Page page) {
    OptionalLong total =
        Optional.of(place)
            .filter(any -> !place.isConditional())
            .flatMap(any -> LineCounts.known(examinee.replays(), List.of(place)))
            .stream()
            .mapToLong(counts -> counts.getOrDefault(place.id(), 0L))
            .findFirst();
    return inWholeRun(
            examinee, List.of(place, expressions), HitScan.of(examinee, place, expressions))
        .read(page, total);
  }

  public long calls(Examinee examinee, Breakpoint function, Page page) {
    return inWholeRun(examinee, List.of(function), CallScan.of(examinee, function))
        .read(page, OptionalLong.empty());
  }

  /**
   * The watch was bound to this expression at that moment. {@code question} tells it from others.
   */
  public long history(
      Examinee examinee,
      String expression,
      Watch watch,
      Moment moment,
      Object question,
      Page page) {
    Replays replays = examinee.replays();
    return remembered(
            List.of(question, moment, replays.first(), replays.present(), examinee.isTimed()),
            () -> {
              Replays.Life life = replays.lifeOf(watch, moment);
              return new Pager(
                  replays.between(life.first(), life.last()),
                  new HistoryScan(examinee, expression, watch, life));
            })
        .read(page, OptionalLong.empty());
  }

  /**
   * By the id of each line's breakpoint. Nothing if it would take longer than that to count them.
   */
  public static Optional<Map<Integer, Long>> counts(
      Replays replays, List<Breakpoint> lines, Duration patience) {
    return LineCounts.known(replays, lines).or(() -> LineCounts.replayed(replays, lines, patience));
  }

  private Pager inWholeRun(Examinee examinee, List<Object> question, Pager.Scan scan) {
    Replays replays = examinee.replays();
    return remembered(
        List.of(question, replays.first(), replays.present(), examinee.isTimed()),
        () -> new Pager(replays.between(replays.first(), replays.present()), scan));
  }

  private Pager remembered(List<Object> question, Supplier<Pager> fresh) {
    if (pagers.size() >= QUESTIONS_REMEMBERED && !pagers.containsKey(question)) {
      pagers.remove(pagers.keySet().iterator().next());
    }
    return pagers.computeIfAbsent(question, any -> fresh.get());
  }
}
