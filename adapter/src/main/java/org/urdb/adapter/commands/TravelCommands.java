package org.urdb.adapter.commands;

import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.urdb.adapter.commands.CommandTable.Result;
import org.urdb.adapter.session.DebugSession;
import org.urdb.adapter.session.Frame;
import org.urdb.adapter.session.Move;
import org.urdb.adapter.session.Places;
import org.urdb.agent.View;
import org.urdb.core.WatchMode;

/** The commands that move along the timeline, under the paper's names. */
public final class TravelCommands {
  private static final Pattern MODE =
      Pattern.compile("--(exact|bisect|auto)\\s+(.+)", Pattern.DOTALL);

  private TravelCommands() {}

  /** {@code thread} and {@code frame} give what the user has selected, the latter as a handle. */
  public static void addTo(
      CommandTable table, DebugSession session, LongSupplier thread, Supplier<String> frame) {
    Function<Move, Function<String, Result>> moving =
        move -> none -> Result.moving(session.move(move, thread.getAsLong()));
    table.add("continue c", "", "Run to the next breakpoint.", moving.apply(Move.CONTINUE));
    table.add("next n", "", "Go to the next line, over calls.", moving.apply(Move.NEXT));
    table.add("step s", "", "Go to the next line, into calls.", moving.apply(Move.STEP));
    table.add("finish fin", "", "Run until this call returns.", moving.apply(Move.FINISH));
    table.add(
        "reverse-continue rc",
        "",
        "Go back to the previous breakpoint.",
        moving.apply(Move.REVERSE_CONTINUE));
    table.add(
        "reverse-next rn", "", "Go back a line, over calls.", moving.apply(Move.REVERSE_NEXT));
    table.add(
        "reverse-step rs", "", "Go back a line, into calls.", moving.apply(Move.REVERSE_STEP));
    table.add(
        "reverse-finish rf",
        "",
        "Go back to where this call was made.",
        moving.apply(Move.REVERSE_FINISH));
    table.add(
        "reverse-watch rw",
        "[--exact|--bisect] EXPR",
        "Go back to where EXPR got its value.",
        text -> {
          Matcher option = MODE.matcher(text);
          Frame selected = new Frame(thread.getAsLong(), frame.get());
          DebugSession.Found found =
              option.matches()
                  ? session.reverseWatch(
                      option.group(2),
                      selected,
                      WatchMode.valueOf(option.group(1).toUpperCase(Locale.ROOT)))
                  : session.reverseWatch(text, selected, WatchMode.AUTO);
          return new Result(found.words(), Optional.of(found.trip()));
        });
    table.add(
        "undo-command undo",
        "[N]",
        "Go to where you were N moves ago.",
        text -> Result.moving(session.undo(CommandTable.number(text, 1))));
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
        "Go to a checkpoint, a visited stop, start or present.",
        name -> Result.moving(session.restore(name)));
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
        "DIR",
        "Save this debug session in a folder, under DMTCP.",
        folder -> Result.saying(session.save(folder)));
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
                    "%s %-10s %s%s",
                    places.isHere(place) ? "=>" : "  ",
                    place.name(),
                    where(place.frame()),
                    places.isPresent(place) ? " (present)" : ""))
        .collect(Collectors.joining("\n"));
  }
}
