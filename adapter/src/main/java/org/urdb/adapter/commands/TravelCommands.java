package org.urdb.adapter.commands;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.urdb.adapter.commands.CommandTable.Result;
import org.urdb.adapter.session.DebugSession;
import org.urdb.adapter.session.Frame;
import org.urdb.adapter.session.Move;
import org.urdb.adapter.session.Outcome;
import org.urdb.adapter.session.Places;
import org.urdb.adapter.session.Searches;
import org.urdb.adapter.session.Trip;
import org.urdb.agent.View;
import org.urdb.core.DebugException;
import org.urdb.core.WatchMode;

/** The commands that move along the timeline, under the paper's names. */
public final class TravelCommands {
  private TravelCommands() {}

  /** {@code thread} and {@code frame} give what the user has selected. */
  public static void addTo(
      CommandTable table, DebugSession session, LongSupplier thread, Supplier<View.Frame> frame) {
    Function<Move, Function<String, Result>> moving =
        move ->
            count ->
                Result.moving(
                    repeated(session, move, thread.getAsLong(), CommandTable.count(count)));
    SourceFiles files = new SourceFiles(session, frame);
    table.add(
        "continue c cont",
        "[N]",
        "Run to the next breakpoint, N times.",
        moving.apply(Move.CONTINUE));
    table.add("next n", "[N]", "Go to the next line, over calls.", moving.apply(Move.NEXT));
    table.add("step s", "[N]", "Go to the next line, into calls.", moving.apply(Move.STEP));
    table.add(
        "finish fin r return", "[N]", "Run until this call returns.", moving.apply(Move.FINISH));
    table.add(
        "until unt",
        "[PLACE]",
        """
        Run to a later line of this call, as past a loop, or to PLACE.
        PLACE is LINE, which counts only in this call, or FILE:LINE or FUNCTION.
        It ends sooner at a breakpoint, or if this call returns.""",
        place ->
            Result.moving(
                place.isEmpty()
                    ? session.searches().untilLaterLine(thread.getAsLong())
                    : session
                        .searches()
                        .until(files.placeOf(place), !place.matches("\\d+"), thread.getAsLong())));
    table.add(
        "reverse-continue rc",
        "[N]",
        "Go back to the previous breakpoint.",
        moving.apply(Move.REVERSE_CONTINUE));
    table.add(
        "reverse-next rn", "[N]", "Go back a line, over calls.", moving.apply(Move.REVERSE_NEXT));
    table.add(
        "reverse-step rs", "[N]", "Go back a line, into calls.", moving.apply(Move.REVERSE_STEP));
    table.add(
        "reverse-finish rf",
        "[N]",
        "Go back to where this call was made.",
        moving.apply(Move.REVERSE_FINISH));
    table.add(
        "reverse-until ru",
        "PLACE",
        "Go back to where LINE, FILE:LINE or FUNCTION last ran.",
        place ->
            Result.moving(session.searches().reverseTo(files.placeOf(place), thread.getAsLong())));
    table.add(
        "seek",
        "PERCENT",
        "Go to that point of the run, from 0 to 100.",
        text -> {
          if (!text.matches("(100|\\d\\d?(\\.\\d+)?)%?")) {
            throw new DebugException("'" + text + "' is not a number from 0 to 100.");
          }
          return Result.moving(
              session
                  .searches()
                  .seek(Double.parseDouble(text.replace("%", "")) / 100, thread.getAsLong()));
        });
    table.add(
        "reverse-watch rw",
        "[-l] [--exact|--bisect] EXPR",
        """
        Go back to where EXPR got its value.
        -l follows the object whose field or item EXPR names now, under any name.
        --exact looks at every stop, however long that takes. --bisect is quick, and may miss a later change.""",
        text -> {
          Options options = Options.in(text, "-l", "--exact", "--bisect", "--auto");
          WatchMode mode =
              options.has("--exact")
                  ? WatchMode.EXACT
                  : options.has("--bisect") ? WatchMode.BISECT : WatchMode.AUTO;
          Frame selected = new Frame(thread.getAsLong(), frame.get().handle());
          Searches.Found found =
              session.searches().reverseWatch(options.rest(), selected, mode, options.has("-l"));
          return new Result(found.words(), Optional.of(found.trip()));
        });
    table.add(
        "reverse-output ro",
        "TEXT",
        "Go back to the statement that last printed TEXT.",
        text -> {
          List<String> notices = new ArrayList<>();
          Trip trip = session.searches().reverseOutput(text, notices::add);
          return new Result(String.join(" ", notices), Optional.of(trip));
        });
    table.add(
        "undo-command undo",
        "[N]",
        "Go to where you were N moves ago.",
        text -> Result.moving(session.searches().undo(CommandTable.number(text, 1))));
    table.add(
        "checkpoint ckpt",
        "[NAME]",
        "Mark this moment.",
        name -> {
          Places.Place mark = session.checkpoint(name);
          return Result.saying("Checkpoint " + mark.name() + " is " + where(mark.frame()) + ".");
        });
    table.add(
        "restore",
        "NAME",
        "Go to a checkpoint, a visited stop, a row, start or present.",
        name -> Result.moving(session.searches().restore(name)));
    table.add(
        "timeline tl",
        "",
        "List checkpoints and visited stops.",
        none -> Result.saying(timeline(session.places())));
    table.add(
        "processes",
        "",
        "List the processes that have a past.",
        none -> Result.saying(session.inspectors().listProcesses()));
    table.add(
        "save",
        "FILE",
        "Save this debug session as a recording, or under DMTCP, in a folder.",
        name -> Result.saying(session.save(name)));
  }

  /** It ends early where a move ends for another reason than its own. */
  private static Trip repeated(DebugSession session, Move move, long thread, int count) {
    Trip first = session.move(move, thread);
    return () -> {
      Outcome outcome = first.make();
      for (int made = 1;
          made < count
              && outcome instanceof Outcome.Stopped stop
              && move.endsAsUsual(stop.landing());
          made++) {
        outcome = session.move(move, stop.thread()).make();
      }
      return outcome;
    };
  }

  /** Such as "in main at list.c:12". */
  public static String where(View.Frame frame) {
    return "in "
        + frame.name()
        + (frame.path().isEmpty()
            ? ""
            : " at " + Path.of(frame.path()).getFileName() + ":" + frame.line());
  }

  private static String timeline(Places places) {
    return places.all().stream()
        .map(
            place ->
                String.format(
                    "%s %-10s %s%s%s",
                    places.isHere(place) ? "=>" : "  ",
                    place.name(),
                    where(place.frame()),
                    places.isPresent(place) ? " (present)" : "",
                    describe(places.detailsOf(place))))
        .collect(Collectors.joining("\n"));
  }

  private static String describe(Places.Details details) {
    return details.pass().stream().mapToObj(pass -> ", pass " + pass).collect(Collectors.joining())
        + ", %.0f%% into the run".formatted(100 * details.position())
        + (details.threadName().isEmpty()
            ? ""
            : " [" + new View.ProgramThread(details.thread(), details.threadName()).label() + "]");
  }
}
