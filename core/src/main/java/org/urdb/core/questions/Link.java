package org.urdb.core.questions;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.urdb.core.Change;

/** A value in the answer to why: where it came from, and what went into it there. */
public final class Link {
  /**
   * The statement that made the value.
   *
   * @param statement the text of its line, unless the file has been changed
   * @param before empty for what a call has returned
   * @param exact as in {@link Change}
   * @param inputs the values that it read
   * @param notes why those may not be all
   */
  public record Cause(
      Stop stop,
      String function,
      String statement,
      String before,
      boolean exact,
      List<Link> inputs,
      List<String> notes) {}

  private final String expression;
  private final String value;
  private Optional<Cause> cause = Optional.empty();
  private String note = "";

  Link(String expression, String value) {
    this.expression = expression;
    this.value = value;
  }

  public String expression() {
    return expression;
  }

  public String value() {
    return value;
  }

  public Optional<Cause> cause() {
    return cause;
  }

  /** Why it has no cause. */
  public String note() {
    return note;
  }

  Cause explain(StatementRun run, String before, boolean exact) {
    cause =
        Optional.of(
            new Cause(
                run.stop(),
                run.function(),
                run.text(),
                before,
                exact,
                new ArrayList<>(),
                new ArrayList<>()));
    return cause.get();
  }

  void breakOff(String why) {
    note = why;
  }
}
