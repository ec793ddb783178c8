package org.urdb.personalities.counting;

import java.util.List;
import java.util.regex.Pattern;

/** Makes a file's layout readable by patterns, whatever its encoding. */
public final class SourceText {
  private static final Pattern BYTE_ORDER_MARK = Pattern.compile("^\357\273\277");
  private static final Pattern NOT_ASCII = Pattern.compile("\\P{ASCII}");

  private SourceText() {}

  /** Other bytes become letters. One of them, 0x85, would be a line break to a pattern. */
  public static List<String> inAscii(List<String> linesOfBytes) {
    return linesOfBytes.stream()
        .map(line -> BYTE_ORDER_MARK.matcher(line).replaceFirst(""))
        .map(line -> NOT_ASCII.matcher(line).replaceAll("_"))
        .toList();
  }
}
