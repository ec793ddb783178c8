package org.urdb.adapter.commands;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.urdb.adapter.session.Answers;
import org.urdb.adapter.session.DebugSession;
import org.urdb.adapter.session.Frame;
import org.urdb.adapter.session.UserBreakpoint;
import org.urdb.agent.View;
import org.urdb.core.DebugException;

/** The commands that ask about the past, and answer in short tables. */
public final class QuestionCommands {
  private static final int USUAL_ROWS = 50;
  private static final String[] PAGING = {"--from N", "--count N"};
  private static final String ON_PAGES =
      "\n--from N and --count N, before the rest, choose rows. restore takes the name of a row.";

  private final DebugSession session;
  private final LongSupplier thread;
  private final Supplier<View.Frame> frame;
  private final Optional<Consumer<String>> screen;
  private final SourceFiles files;

  private QuestionCommands(
      DebugSession session,
      LongSupplier thread,
      Supplier<View.Frame> frame,
      Optional<Consumer<String>> screen) {
    this.session = session;
    this.thread = thread;
    this.frame = frame;
    this.screen = screen;
    files = new SourceFiles(session, frame);
  }

  /**
   * With a {@code screen}, rows go there as they are found. Else they are in the command's result.
   */
  public static void addTo(
      CommandTable table,
      DebugSession session,
      LongSupplier thread,
      Supplier<View.Frame> frame,
      Optional<Consumer<String>> screen) {
    QuestionCommands commands = new QuestionCommands(session, thread, frame, screen);
    table.addSaying(
        "hits",
        "PLACE [EXPR, ...] [if COND]",
        "List each time that LINE or FILE:LINE ran, with those values." + ON_PAGES,
        commands::hits);
    table.addSaying(
        "calls",
        "FUNCTION [if COND]",
        "List each call, with its arguments and result." + ON_PAGES,
        commands::calls);
    table.addSaying(
        "history",
        "[-l] EXPR",
        "List each change of EXPR.\n-l follows the object whose field or item EXPR names now, under any name."
            + ON_PAGES,
        commands::history);
    table.addSaying(
        "why",
        "[--depth N] EXPR",
        "Show where EXPR got its value, what went into it there, and so on.",
        commands::why);
  }

  private String hits(String text) {
    Options options = Options.in(text, PAGING);
    Matcher parts = Pattern.compile("(?s)(\\d+|.+?:\\d+)(?:[\\s,]+(.*))?").matcher(options.rest());
    if (!parts.matches()) {
      throw new DebugException("'" + options.rest() + "' does not begin with LINE or FILE:LINE.");
    }
    ExpressionList list = ExpressionList.of(Objects.requireNonNullElse(parts.group(2), ""));
    UserBreakpoint.Wish place = files.placeOf(parts.group(1)).withCondition(list.condition());
    return table(
        options,
        "hit",
        list.expressions(),
        wanted -> session.answers().hits(place, list.expressions(), wanted));
  }

  private String calls(String text) {
    Options options = Options.in(text, PAGING);
    String[] parts = options.rest().split("\\s+if\\s+", 2);
    UserBreakpoint.Wish function =
        UserBreakpoint.Wish.on(parts[0]).withCondition(parts.length > 1 ? parts[1] : "");
    Optional<Set<String>> known = files.functions();
    String last = parts[0].replaceFirst("(?s).*[.:]", "");
    String table =
        table(
            options,
            "call",
            List.of(parts[0]),
            wanted -> session.answers().calls(function, wanted));
    boolean isUnknown =
        table.startsWith("No ")
            && known.isPresent()
            && known.get().stream().noneMatch(name -> name.endsWith(last));
    return isUnknown ? table + " URDB knows no function " + parts[0] + "." : table;
  }

  private String history(String text) {
    Options options = Options.in(text, "-l", PAGING[0], PAGING[1]);
    return table(
        options,
        "change",
        List.of(),
        wanted -> session.answers().history(options.rest(), selected(), options.has("-l"), wanted));
  }

  private String why(String text) {
    Options options = Options.in(text, "--depth N");
    OptionalInt depth =
        options.has("--depth") ? OptionalInt.of(options.number("--depth", 0)) : OptionalInt.empty();
    return AnswersInWords.chain(session.answers().why(options.rest(), selected(), depth));
  }

  private Frame selected() {
    return new Frame(thread.getAsLong(), frame.get().handle());
  }

  private String table(
      Options options,
      String noun,
      List<String> labels,
      Function<Answers.Wanted, Answers.Total> question) {
    long start = Math.max(1, options.number("--from", 1)) - 1L;
    boolean showsThreads = session.inspectors().hasHadThreads();
    List<String> lines = new ArrayList<>();
    AtomicLong shown = new AtomicLong();
    Answers.Total total =
        question.apply(
            new Answers.Wanted(
                start,
                options.number("--count", USUAL_ROWS),
                entries -> {
                  shown.addAndGet(entries.size());
                  entries.stream()
                      .map(entry -> AnswersInWords.row(entry, labels, showsThreads))
                      .forEach(screen.orElse(lines::add));
                }));
    lines.add(AnswersInWords.total(noun, start, shown.get(), total.rows()));
    lines.addAll(total.notes());
    return String.join("\n", lines);
  }
}
