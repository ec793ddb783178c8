package org.urdb.core.questions;

import java.util.List;
import java.util.stream.Stream;

/**
 * What a statement reads, by its text and by the conditions in it as they are at its stop.
 *
 * @param closesBlock whether its stop may come after a return, as that of a closing brace does
 * @param assigned the variable or member of C that it is certain to set, or empty
 * @param gaps why it may have read more than the terms
 */
public record Statement(
    int firstLine,
    int lastLine,
    boolean closesBlock,
    boolean returns,
    String assigned,
    List<Term> terms,
    List<String> gaps) {
  /** A variable, field or item; or if it has a {@code function}, a call of that. */
  public record Term(String text, String function, List<Argument> arguments) {
    public static Term value(String text) {
      return new Term(text, "", List.of());
    }

    boolean isCall() {
      return !function.isEmpty();
    }

    /** Itself and all that are inside it. */
    Stream<Term> all() {
      return Stream.concat(
          Stream.of(this),
          arguments.stream().flatMap(each -> each.terms().stream()).flatMap(Term::all));
    }
  }

  /** The keyword is empty for one that is given by its position. */
  public record Argument(String keyword, String text, List<Term> terms) {
    /** The keyword of the object whose method is called. */
    public static final String RECEIVER = ".";

    /** That of one that may stand for any number. */
    public static final String SPREAD = "*";
  }

  public static Statement unread(int line, String why) {
    return new Statement(line, line, false, false, "", List.of(), List.of(why));
  }
}
