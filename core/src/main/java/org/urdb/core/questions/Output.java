package org.urdb.core.questions;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.urdb.core.Printed;

/** Searches what a process has printed. Its pieces come latest first. */
public final class Output {
  /** A line without its end, and the piece that has its start. */
  public record Line(String text, Printed piece) {}

  private static final int LONGEST_LINE = 2000;

  private Output() {}

  /** The latest piece in which the text begins. It may go on in later ones. */
  public static Optional<Printed> lastWith(String text, Stream<Printed> pieces) {
    String wanted = new String(text.replace("\r\n", "\n").getBytes(UTF_8), ISO_8859_1);
    String later = "";
    for (Iterator<Printed> each = pieces.iterator(); each.hasNext(); ) {
      Printed piece = each.next();
      String from = piece.text() + later;
      if (from.contains(wanted)) {
        return Optional.of(piece);
      }
      later = from.substring(0, Math.min(from.length(), wanted.length() - 1));
    }
    return Optional.empty();
  }

  /** Earliest first. */
  public static List<Line> lastLines(int most, Stream<Printed> pieces) {
    Deque<Line> lines = new ArrayDeque<>();
    String rest = "";
    Printed start = null;
    for (Iterator<Printed> each = pieces.iterator(); each.hasNext() && lines.size() < most; ) {
      Printed piece = each.next();
      String[] parts = piece.text().split("\n", -1);
      for (int i = parts.length - 1; i >= 0 && lines.size() < most; i--) {
        if (i < parts.length - 1 || !parts[i].isEmpty()) {
          rest =
              (parts[i] + rest)
                  .substring(0, Math.min(LONGEST_LINE, parts[i].length() + rest.length()));
          start = piece;
        }
        if (i > 0 && start != null) {
          lines.push(lineOf(rest, start));
          rest = "";
          start = null;
        }
      }
    }
    if (start != null && lines.size() < most) {
      lines.push(lineOf(rest, start));
    }
    return List.copyOf(lines);
  }

  private static Line lineOf(String bytes, Printed piece) {
    return new Line(new String(bytes.getBytes(ISO_8859_1), UTF_8), piece);
  }
}
