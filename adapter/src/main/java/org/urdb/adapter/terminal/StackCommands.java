package org.urdb.adapter.terminal;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.urdb.adapter.commands.CommandTable;
import org.urdb.adapter.commands.TravelCommands;
import org.urdb.adapter.session.DebugSession;
import org.urdb.adapter.session.UserBreakpoint;
import org.urdb.agent.RealPaths;
import org.urdb.agent.View;
import org.urdb.core.DebugException;

/** The terminal's commands for threads, frames and their source. */
final class StackCommands {
  private static final int SHORT_CONTEXT = 2;
  private static final int LONG_CONTEXT = 8;
  private static final int PAGE = 2 * LONG_CONTEXT + 1;

  private final DebugSession session;
  private final Selection selection;
  private final Style style;

  /** What list has shown since the frame was selected. */
  private Optional<Listing> listed = Optional.empty();

  StackCommands(DebugSession session, Selection selection, Style style) {
    this.session = session;
    this.selection = selection;
    this.style = style;
  }

  void addTo(CommandTable table) {
    table.addSaying(
        "backtrace bt where w",
        "[N]",
        "Show the stack, or its innermost N frames.",
        this::backtrace);
    table.addSaying(
        "frame f",
        "[N]",
        "Select a frame.",
        text -> selectFrame(CommandTable.number(text, selection.level())));
    table.addSaying(
        "up", "[N]", "Select the caller's frame.", text -> climb(CommandTable.count(text)));
    table.addSaying(
        "down", "[N]", "Select the callee's frame.", text -> climb(-CommandTable.count(text)));
    table.addSaying(
        "threads",
        "",
        "List the threads.",
        none ->
            session.inspectors().threads().stream()
                .map(this::describe)
                .collect(Collectors.joining("\n")));
    table.addSaying(
        "thread t",
        "[N]",
        "Select a thread, to look at it or to step in it.",
        text -> selectThread(CommandTable.number(text, (int) selection.thread())));
    table.addSaying(
        "list l",
        "[LINES]",
        """
        Show the source, and the next time, more of it.
        LINES is LINE or FILE:LINE, either with ,LAST after it; or . for here; or - for the lines before.""",
        this::list);
  }

  /** Selects a thread's innermost frame, and returns where that is. */
  String selectThread(long thread) {
    selection.selectThread(thread);
    return selectFrame(0);
  }

  /** As in gdb and pdb, too large a count goes to the last frame that way. */
  private String climb(int levels) {
    int wanted = Math.max(0, Math.min(selection.frames().size() - 1, selection.level() + levels));
    if (wanted == selection.level()) {
      throw new DebugException(
          "There is no such frame: this is the " + (levels > 0 ? "outermost." : "innermost."));
    }
    return selectFrame(wanted);
  }

  private String selectFrame(int level) {
    selection.selectFrame(level);
    listed = Optional.empty();
    View.Frame frame = selection.frame();
    String source = frame.path().isEmpty() ? "" : around(SHORT_CONTEXT).show(frame.line(), style);
    return (style.name(TravelCommands.where(frame))
            + (session.isInPast() ? style.past(" (in the past)") : "")
            + threadLabel()
            + "\n"
            + source)
        .stripTrailing();
  }

  private String backtrace(String count) {
    List<View.Frame> frames = selection.frames();
    return IntStream.range(
            0, Math.min(frames.size(), count.isEmpty() ? frames.size() : CommandTable.count(count)))
        .mapToObj(
            i ->
                (i == selection.level() ? "=> #" : "   #")
                    + i
                    + " "
                    + style.name(TravelCommands.where(frames.get(i))))
        .collect(Collectors.joining("\n"));
  }

  private String describe(View.ProgramThread thread) {
    String where;
    try {
      where =
          TravelCommands.where(
              session.inspectors().ofThread(thread.id()).frames(thread.id()).get(0));
    } catch (DebugException unreadable) {
      where = unreadable.getMessage();
    }
    return "%s %s, %s"
        .formatted(thread.id() == selection.thread() ? "=>" : "  ", thread.label(), where);
  }

  private String threadLabel() {
    return !selection.inspector().isThreaded()
        ? ""
        : selection.inspector().threads().stream()
            .filter(each -> each.id() == selection.thread())
            .map(each -> " [" + each.label() + "]")
            .collect(Collectors.joining());
  }

  private String list(String lines) {
    Listing wanted =
        switch (lines) {
          case "" -> listed.map(last -> last.following(PAGE)).orElseGet(() -> around(LONG_CONTEXT));
          case "." -> around(LONG_CONTEXT);
          case "-" -> listed.orElseGet(() -> around(SHORT_CONTEXT)).preceding(PAGE);
          default -> named(lines);
        };
    boolean isHere =
        session.hasStop()
            && !selection.frame().path().isEmpty()
            && RealPaths.of(wanted.file()).equals(RealPaths.of(selection.files.currentFile()));
    String shown = wanted.show(isHere ? selection.frame().line() : 0, style);
    if (shown.isEmpty()) {
      throw new DebugException(
          wanted.last() < 1
              ? "That was the start of the file."
              : "%s has only %d lines."
                  .formatted(wanted.file().getFileName(), wanted.lines().size()));
    }
    listed = Optional.of(wanted);
    return shown;
  }

  private Listing around(int context) {
    return Listing.around(selection.files.currentFile(), selection.frame().line(), context);
  }

  private Listing named(String lines) {
    String[] ends = lines.split("\\s*,\\s*(?=\\d+$)", 2);
    UserBreakpoint.Wish place = selection.files.placeOf(ends[0]);
    if (place.path().isEmpty()) {
      throw new DebugException("'" + lines + "' is not LINE or FILE:LINE.");
    }
    Path file = Path.of(place.path());
    if (ends.length == 1) {
      return Listing.around(file, place.line(), LONG_CONTEXT);
    }
    int first = Math.max(1, place.line());
    int last = CommandTable.count(ends[1]);
    // As in pdb, a smaller second number says how many lines more.
    return new Listing(file, first, last < first ? first + last : last);
  }
}
