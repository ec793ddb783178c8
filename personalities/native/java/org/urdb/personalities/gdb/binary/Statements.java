package org.urdb.personalities.gdb.binary;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.LongStream;

/** Where each statement of a module starts. There may be millions, so they are kept in arrays. */
final class Statements {
  private final ElfFile.Range code;
  private final List<Path> files = new ArrayList<>();
  private final Map<Path, Integer> fileNumbers = new HashMap<>();

  /** Each has an offset in the code as its upper half, and as its lower an index of places. */
  private long[] starts = new long[1024];

  /** Each has a file's number as its upper half, and a line as its lower. */
  private long[] places = new long[1024];

  /** By a file's number. Each has a line as its upper half, and as its lower an index of starts. */
  private final Map<Integer, long[]> byFile = new ConcurrentHashMap<>();

  private int count;

  Statements(ElfFile.Range code) {
    this.code = code;
  }

  int numberOf(Path file) {
    return fileNumbers.computeIfAbsent(
        file,
        any -> {
          files.add(file);
          return files.size() - 1;
        });
  }

  void add(long address, int file, int line) {
    if (address < code.start() || address >= code.end()) {
      return;
    }
    if (count == starts.length) {
      starts = Arrays.copyOf(starts, 2 * count);
      places = Arrays.copyOf(places, 2 * count);
    }
    starts[count] = (address - code.start()) << 32 | count;
    places[count++] = (long) file << 32 | Integer.toUnsignedLong(line);
  }

  /** Ends the adding. Of several at one address, the last counts. */
  void sort() {
    Arrays.sort(starts, 0, count);
    int kept = 0;
    for (int i = 0; i < count; i++) {
      if (i + 1 == count || starts[i] >> 32 != starts[i + 1] >> 32) {
        starts[kept++] = starts[i];
      }
    }
    count = kept;
  }

  List<Path> files() {
    return files;
  }

  /** The index of the first statement at or after an address in the code. */
  int indexFrom(long address) {
    int found = Arrays.binarySearch(starts, 0, count, (address - code.start()) << 32);
    return found < 0 ? -found - 1 : found;
  }

  int fileAt(int index) {
    return (int) (places[(int) starts[index]] >> 32);
  }

  private int lineAt(int index) {
    return (int) places[(int) starts[index]];
  }

  private long addressAt(int index) {
    return code.start() + (starts[index] >> 32);
  }

  NavigableMap<Long, SourceLine> within(ElfFile.Symbol function) {
    NavigableMap<Long, SourceLine> found = new TreeMap<>();
    for (int i = indexFrom(function.start()), end = indexFrom(function.end()); i < end; i++) {
      found.put(addressAt(i), new SourceLine(files.get(fileAt(i)), lineAt(i)));
    }
    return found;
  }

  /** The first line of the file from this one on that has any, or zero. */
  int lineFrom(SourceLine wanted) {
    int file = fileNumbers.getOrDefault(wanted.file(), -1);
    long[] lines = linesOf(file);
    int at = firstAtOrAfter(lines, wanted.line());
    return at == lines.length ? 0 : (int) (lines[at] >> 32);
  }

  List<Long> addressesOf(SourceLine line) {
    long[] lines = linesOf(fileNumbers.getOrDefault(line.file(), -1));
    return Arrays.stream(
            lines, firstAtOrAfter(lines, line.line()), firstAtOrAfter(lines, line.line() + 1L))
        .mapToObj(each -> addressAt((int) each))
        .toList();
  }

  private static int firstAtOrAfter(long[] lines, long line) {
    int found = Arrays.binarySearch(lines, line << 32);
    return found < 0 ? -found - 1 : found;
  }

  private long[] linesOf(int file) {
    return byFile.computeIfAbsent(
        file,
        any -> {
          LongStream.Builder lines = LongStream.builder();
          for (int i = 0; i < count; i++) {
            if (fileAt(i) == file) {
              lines.add((long) lineAt(i) << 32 | i);
            }
          }
          return lines.build().sorted().toArray();
        });
  }
}
