package org.urdb.personalities.prompt;

import java.util.List;
import java.util.Locale;

/** What a description can say. docs/prompts.md explains each. */
enum Key {
  NAME(Need.ONCE),
  FILES(Need.ONCE),
  RUNTIME(Need.ONCE),
  INSTALL(Need.OPTIONAL),
  PROBE(Need.OPTIONAL, "runtime"),
  HELPER(Need.OPTIONAL),
  SAMPLE(Need.OPTIONAL),
  ENVIRONMENT(Need.ANY_NUMBER, "folder", "terminal", "mark", "all-code"),
  START(
      Need.ONCE, "runtime", "helper", "folder", "terminal", "mark", "all-code", "program", "args"),
  MODULE(Need.OPTIONAL, "module"),
  PROMPT(Need.ONCE),
  SETUP(Need.ANY_NUMBER, "helper", "folder", "mark", "all-code", "program"),
  STEP(Need.ONCE, "count", "mark"),
  FINISH(Need.OPTIONAL, "depth", "mark"),
  CONTINUE(Need.ONCE, "mark"),
  PAUSE(Need.OPTIONAL),
  BREAK(Need.ONCE, "file", "line"),
  CLEAR(Need.ONCE),
  NO_CODE(Need.OPTIONAL),
  WHERE(Need.ONCE),
  STACK(Need.ONCE),
  VARIABLES(Need.ONCE, "depth"),
  EVALUATE(Need.ONCE, "depth", "expression"),
  HOLDS(Need.ONCE, "depth", "expression"),
  CONTENTS(Need.ONCE, "depth", "expression", "file"),
  CHILDREN(Need.OPTIONAL, "depth", "expression", "start", "count");

  /** How often a key is given. */
  enum Need {
    ONCE,
    OPTIONAL,
    ANY_NUMBER
  }

  final Need need;

  @SuppressWarnings("ImmutableEnumChecker") // List.of cannot be changed
  final List<String> placeholders;

  Key(Need need, String... placeholders) {
    this.need = need;
    this.placeholders = List.of(placeholders);
  }

  /** As it is written in a description. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
