package org.urdb.adapter.commands;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.urdb.adapter.session.Answers;
import org.urdb.core.questions.Link;
import org.urdb.core.questions.Row;
import org.urdb.core.questions.Stop;

/** The answers to questions, as lines of text. */
final class AnswersInWords {
  private AnswersInWords() {}

  /** The labels are a hit's expressions, or a call's function. */
  static String row(Answers.Entry entry, List<String> labels, boolean showsThread) {
    Answers.Where where = entry.where();
    String place =
        where.name()
            + " "
            + fileAndLine(where)
            + (showsThread ? " [thread " + where.thread() + "]" : "");
    return oneLine(
            "%4d  %-24s  %s  %s"
                .formatted(
                    entry.number() + 1, place, contentOf(entry.row(), labels), entry.row().note()))
        .stripTrailing();
  }

  private static String contentOf(Row row, List<String> labels) {
    if (row instanceof Row.Hit hit) {
      return pairs(labels, hit.values(), "  ");
    }
    if (row instanceof Row.Change change) {
      return change.before() + " → " + change.after();
    }
    Row.Call call = (Row.Call) row;
    boolean areNamed = call.parameters().stream().noneMatch(name -> name.startsWith("$_["));
    return "%s(%s)%s%s"
        .formatted(
            labels.get(0),
            areNamed
                ? pairs(call.parameters(), call.arguments(), ", ")
                : String.join(", ", call.arguments()),
            switch (call.ending()) {
              case RETURNED -> " → ";
              case FAILED -> " failed: ";
              case UNKNOWN -> "  ";
            },
            call.outcome());
  }

  private static String pairs(List<String> names, List<String> values, String between) {
    return IntStream.range(0, values.size())
        .mapToObj(i -> names.get(i) + " = " + values.get(i))
        .collect(Collectors.joining(between));
  }

  static String total(String noun, long start, long shown, long total) {
    String all = total == 0 ? "No " + noun + "s." : total + " " + noun + (total == 1 ? "." : "s.");
    return start + shown < total ? all + " --from " + (start + shown + 1) + " shows more." : all;
  }

  static String chain(Answers.Chain chain) {
    List<String> lines = new ArrayList<>();
    add(lines, chain.value(), chain.where(), "");
    lines.addAll(chain.notes());
    return String.join("\n", lines);
  }

  private static void add(
      List<String> lines, Link link, Function<Stop, Answers.Where> where, String indent) {
    String value = indent + link.expression() + " = " + link.value();
    if (link.cause().isEmpty()) {
      lines.add(oneLine(value + "  (" + link.note() + ")"));
      return;
    }
    Link.Cause cause = link.cause().get();
    Answers.Where place = where.apply(cause.stop());
    lines.add(
        oneLine(
            "%s  %s %s in %s%s%s"
                .formatted(
                    value,
                    place.name(),
                    fileAndLine(place),
                    cause.function(),
                    cause.statement().isEmpty() ? "" : ": " + cause.statement(),
                    cause.exact()
                        ? ""
                        : "  (found by bisection, so there may be a later change)")));
    cause.inputs().forEach(input -> add(lines, input, where, indent + "  "));
    cause.notes().forEach(note -> lines.add(oneLine(indent + "  (" + note + ")")));
  }

  private static String fileAndLine(Answers.Where where) {
    return Path.of(where.path()).getFileName() + ":" + where.line();
  }

  /** A value must not pass for another row, nor give orders to the terminal. */
  private static String oneLine(String text) {
    return text.replaceAll("\\R\\s*", " ").replaceAll("\\p{Cc}", "?");
  }
}
