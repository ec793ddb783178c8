package org.urdb.adapter.terminal;

import java.util.Map;

/**
 * The colours of the debugger's own words. The program's output and values are left as they are.
 */
record Style(boolean hasColour) {
  static final Style PLAIN = new Style(false);

  /** Colour only for a person at a terminal, and not if NO_COLOR is set. */
  static Style of(boolean atTerminal, Map<String, String> environment) {
    return new Style(
        atTerminal
            && environment.getOrDefault("NO_COLOR", "").isEmpty()
            && !environment.getOrDefault("TERM", "dumb").equals("dumb"));
  }

  String strong(String text) {
    return painted("1", text);
  }

  String faint(String text) {
    return painted("2", text);
  }

  String error(String text) {
    return painted("31", text);
  }

  String past(String text) {
    return painted("33", text);
  }

  String name(String text) {
    return painted("36", text);
  }

  private String painted(String code, String text) {
    return hasColour && !text.isEmpty() ? "\033[" + code + "m" + text + "\033[0m" : text;
  }
}
