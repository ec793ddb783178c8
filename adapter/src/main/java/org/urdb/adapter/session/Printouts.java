package org.urdb.adapter.session;

import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.urdb.core.DebugException;
import org.urdb.core.FollowedProcess;
import org.urdb.core.Moment;
import org.urdb.core.Printed;
import org.urdb.core.Processes;
import org.urdb.core.Replays;
import org.urdb.core.questions.Output;

/** What the program's processes have printed, and which statement printed it. */
public final class Printouts {
  /** It is {@code inFuture} if the user is at a moment before it was printed. */
  public record Line(String name, String text, long thread, boolean inFuture) {}

  private record Piece(FollowedProcess process, Printed printed, String line) {}

  private final Processes processes;
  private final Inspectors inspectors;
  private final RowNames names;
  private final long now;

  Printouts(Processes processes, Inspectors inspectors, RowNames names) {
    this.processes = processes;
    this.inspectors = inspectors;
    this.names = names;
    now = processes.isInPast() ? processes.timeHere() : Long.MAX_VALUE;
  }

  /** The last of the whole run, earliest first. */
  public List<Line> lastLines(int most) {
    List<Piece> all =
        processes.halted().stream()
            .flatMap(
                process ->
                    Output.lastLines(most, process.timeline().replays().printed()).stream()
                        .map(line -> new Piece(process, line.piece(), line.text())))
            .sorted(Comparator.comparingLong(piece -> piece.printed().time()))
            .toList();
    return all.stream()
        .skip(Math.max(0, all.size() - most))
        .map(
            piece ->
                new Line(
                    names.nameOf(piece.process(), piece.printed().progress(), () -> stopOf(piece)),
                    piece.line(),
                    inspectors.shown(piece.process(), piece.printed().thread()),
                    !isPast(piece.process()).test(piece.printed())))
        .toList();
  }

  Processes.Spot lastWith(String text, Consumer<String> notices) {
    if (text.isEmpty()) {
      throw new DebugException("The text to look for is empty.");
    }
    Piece piece =
        processes.halted().stream()
            .flatMap(
                process ->
                    Output.lastWith(
                            text,
                            process
                                .timeline()
                                .replays()
                                .printed()
                                .dropWhile(isPast(process).negate()))
                        .stream()
                        .map(printed -> new Piece(process, printed, text)))
            .max(Comparator.comparingLong(each -> each.printed().time()))
            .orElseThrow(
                () ->
                    new DebugException(
                        "The program has not printed '" + text + "' before this point."));
    if (piece.printed().call() == 0) {
      notices.accept(
          "Library code printed that, after this stop. A statement may have put it in a buffer earlier.");
    } else if (piece.printed().text().strip().contains("\n")) {
      notices.accept(
          "This statement sent several lines at once. An earlier one may have put that text in a buffer.");
    }
    return new Processes.Spot(piece.process(), stopOf(piece));
  }

  private Predicate<Printed> isPast(FollowedProcess process) {
    if (!process.equals(processes.here().process())) {
      return printed -> printed.time() <= now;
    }
    long progress = process.timeline().halt().progress();
    return printed -> printed.progress() < progress;
  }

  private static Moment stopOf(Piece piece) {
    Replays replays = piece.process().timeline().replays();
    return replays.stopThatPrinted(piece.printed()).orElse(replays.first());
  }
}
