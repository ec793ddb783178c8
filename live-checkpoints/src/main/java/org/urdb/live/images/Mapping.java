package org.urdb.live.images;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * An entry of /proc/PID/smaps.
 *
 * @param name a path, a word in brackets, or nothing
 * @param isWritten whether the process has any page of its own in it
 */
record Mapping(
    long start,
    long end,
    int protection,
    long offset,
    long inode,
    String name,
    boolean isWritten,
    boolean growsDown) {
  static final int READABLE = 1;
  static final int WRITABLE = 2;
  private static final int RUNNABLE = 4;

  long size() {
    return end - start;
  }

  /** The file is "smaps", or the quicker "maps", which says nothing of pages. */
  static List<Mapping> listIn(Path file) throws IOException {
    String text = new String(Files.readAllBytes(file), UTF_8);
    List<Mapping> all = new ArrayList<>();
    for (int start = 0, end; start < text.length(); start = end) {
      // The lines that follow an entry's first begin with a capital.
      end = start;
      do {
        end = text.indexOf('\n', end) + 1;
      } while (end < text.length() && Character.isUpperCase(text.charAt(end)));
      all.add(parse(text.substring(start, end)));
    }
    return all;
  }

  /** It begins: start-end permissions offset device inode name. */
  private static Mapping parse(String entry) {
    int firstLine = entry.indexOf('\n');
    String[] columns = entry.substring(0, firstLine).split(" ", 6);
    int dash = columns[0].indexOf('-');
    String mode = columns[1];
    int flags = entry.indexOf("\nVmFlags:");
    return new Mapping(
        Long.parseUnsignedLong(columns[0].substring(0, dash), 16),
        Long.parseUnsignedLong(columns[0].substring(dash + 1), 16),
        (mode.charAt(0) == 'r' ? READABLE : 0)
            | (mode.charAt(1) == 'w' ? WRITABLE : 0)
            | (mode.charAt(2) == 'x' ? RUNNABLE : 0),
        Long.parseUnsignedLong(columns[2], 16),
        Long.parseUnsignedLong(columns[4]),
        columns.length > 5 ? columns[5].stripLeading() : "",
        isAboveZero(entry, "\nAnonymous:") || isAboveZero(entry, "\nSwap:"),
        flags >= 0 && entry.indexOf(" gd", flags) >= 0);
  }

  private static boolean isAboveZero(String entry, String field) {
    int start = entry.indexOf(field);
    return start >= 0 && !entry.startsWith(" 0", entry.indexOf(" kB", start) - 2);
  }
}
