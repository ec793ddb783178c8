package org.urdb.adapter.commands;

import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The options at the start of a command's text. One that is all of the text is no option. */
public record Options(Map<String, String> given, String rest) {
  /** One that takes a number is named like "--count N". */
  public static Options in(String text, String... known) {
    Map<String, String> given = new HashMap<>();
    String rest = text;
    for (boolean found = true; found; ) {
      found = false;
      for (String option : known) {
        Matcher start =
            Pattern.compile("(?s)" + option.replace(" N", "[ =]+(\\S+)") + "()\\s+(?<rest>.+)")
                .matcher(rest);
        if (start.matches()) {
          given.put(option.replace(" N", ""), start.group(1));
          rest = start.group("rest");
          found = true;
        }
      }
    }
    return new Options(given, rest);
  }

  public boolean has(String option) {
    return given.containsKey(option);
  }

  int number(String option, int usual) {
    return CommandTable.number(given.getOrDefault(option, ""), usual);
  }
}
