package org.urdb.adapter.support;

import java.nio.file.Path;

/**
 * How a language spells the few expressions that the suites need.
 *
 * @param isAtPrompt whether a description drives its debugger
 */
public record Dialect(String ending, boolean isAtPrompt) {
  public static Dialect of(Path source) {
    return new Dialect(source.toString().replaceFirst(".*\\.", ""), false);
  }

  public Dialect atPrompt() {
    return new Dialect(ending, true);
  }

  public String variable(String name) {
    boolean isRubysGlobal = ending.equals("rb") && name.matches("state|phase");
    return ending.equals("pl") || isRubysGlobal ? "$" + name : name;
  }

  public String stateIsEven() {
    return ending.equals("m") ? "mod(state, 2) == 0" : variable("state") + " % 2 == 0";
  }
}
