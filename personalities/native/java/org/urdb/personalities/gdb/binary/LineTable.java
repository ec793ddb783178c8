package org.urdb.personalities.gdb.binary;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Runs the line number programs of DWARF 2 to 5. */
final class LineTable {
  private static final int DW_LNCT_PATH = 1;
  private static final int DW_LNCT_DIRECTORY_INDEX = 2;

  private final Statements statements;
  private final Map<Named, Integer> fileNumbers = new HashMap<>();
  private final Attributes attributes;
  private final SourceFinder sources;
  private Map<Long, String> oldUnitFolders;

  private record Entry(String name, long folder) {}

  private record Named(String compiledIn, String name) {}

  private record Header(
      int stride,
      boolean statement,
      int lineBase,
      int lineRange,
      List<Integer> operandCounts,
      List<Named> files) {}

  private LineTable(ElfFile elf, SourceFinder sources) {
    statements = new Statements(elf.code());
    attributes = new Attributes(elf);
    this.sources = sources;
  }

  /** Where each statement starts. */
  static Statements read(ElfFile elf, SourceFinder sources) {
    LineTable table = new LineTable(elf, sources);
    for (Cursor in = new Cursor(elf.contents(".debug_line"), 0); in.hasMore(); ) {
      long offset = in.position();
      int end = in.unitEnd();
      Header header = table.readHeader(in, offset);
      while (in.position() < end) {
        table.runSequence(in, end, header);
      }
    }
    table.statements.sort();
    return table.statements;
  }

  private Header readHeader(Cursor in, long offset) {
    long version = in.fixed(2);
    in.fixed(version >= 5 ? 2 : 0);
    long program = in.fixed(4) + in.position();
    int stride = in.nextByte();
    in.fixed(version >= 4 ? 1 : 0);
    boolean statement = in.nextByte() != 0;
    int lineBase = (byte) in.nextByte();
    int lineRange = in.nextByte();
    List<Integer> operandCounts =
        IntStream.range(0, in.nextByte())
            .mapToObj(opcode -> opcode == 0 ? 0 : in.nextByte())
            .toList();
    List<Named> files = version >= 5 ? readFiles(in) : readOldFiles(in, offset);
    in.seek(program);
    return new Header(stride, statement, lineBase, lineRange, operandCounts, files);
  }

  /** The first folder is the one that it was compiled in. */
  private static Named named(List<String> folders, long folder, String name) {
    return new Named(
        folders.get(0), folder == 0 ? name : SourceFinder.join(folders.get((int) folder), name));
  }

  private List<Named> readFiles(Cursor in) {
    List<String> folders = readEntries(in).stream().map(Entry::name).toList();
    return readEntries(in).stream()
        .map(file -> named(folders, file.folder(), file.name()))
        .toList();
  }

  private List<Entry> readEntries(Cursor in) {
    long[] layout = new long[2 * in.nextByte()];
    Arrays.setAll(layout, any -> in.unsigned());
    List<Entry> entries = new ArrayList<>();
    for (long left = in.unsigned(); left > 0; left--) {
      Map<Long, Object> values = new HashMap<>();
      for (int i = 0; i < layout.length; i += 2) {
        values.put(layout[i], attributes.read(in, layout[i + 1]));
      }
      if (!(values.get((long) DW_LNCT_PATH) instanceof String name)) {
        throw new IllegalArgumentException("an entry has no name");
      }
      long folder = values.get((long) DW_LNCT_DIRECTORY_INDEX) instanceof Long index ? index : 0;
      entries.add(new Entry(name, folder));
    }
    return entries;
  }

  private List<Named> readOldFiles(Cursor in, long offset) {
    oldUnitFolders = oldUnitFolders == null ? attributes.foldersByLineTable() : oldUnitFolders;
    List<String> folders = new ArrayList<>(List.of(oldUnitFolders.getOrDefault(offset, "")));
    for (String name = in.text(); !name.isEmpty(); name = in.text()) {
      folders.add(name);
    }
    // Files are numbered from one.
    List<Named> files = new ArrayList<>(List.of(new Named("", "")));
    for (String name = in.text(); !name.isEmpty(); name = in.text()) {
      files.add(named(folders, in.unsigned(), name));
      in.unsigned();
      in.unsigned();
    }
    return files;
  }

  private int numberOf(Named file) {
    return fileNumbers.computeIfAbsent(
        file, any -> statements.numberOf(sources.find(file.compiledIn(), file.name())));
  }

  private void runSequence(Cursor in, int end, Header header) {
    long address = 0;
    long file = 1;
    int number = -1;
    long line = 1;
    boolean statement = header.statement();
    boolean discarded = false;
    int firstSpecial = header.operandCounts().size();
    while (in.position() < end) {
      int opcode = in.nextByte();
      if (opcode >= firstSpecial) {
        address += (long) ((opcode - firstSpecial) / header.lineRange()) * header.stride();
        line += header.lineBase() + (long) ((opcode - firstSpecial) % header.lineRange());
      }
      switch (opcode >= firstSpecial ? 1 : opcode) {
        case 0 -> {
          long next = in.unsigned() + in.position();
          int extended = in.nextByte();
          if (extended == 1) {
            return;
          }
          if (extended == 2) {
            address = in.fixed(8);
            // The linker leaves the rows of a function that it dropped at address 0 or -1.
            discarded = address <= 0;
          }
          in.seek(next);
        }
        case 1 -> {
          if (statement && line > 0 && !discarded) {
            number = number < 0 ? numberOf(header.files().get((int) file)) : number;
            statements.add(address, number, (int) line);
          }
        }
        case 2 -> address += in.unsigned() * header.stride();
        case 3 -> line += in.signed();
        case 4 -> {
          file = in.unsigned();
          number = -1;
        }
        case 5 -> in.unsigned();
        case 6 -> statement = !statement;
        case 8 -> address += (255L - firstSpecial) / header.lineRange() * header.stride();
        case 9 -> address += in.fixed(2);
        default ->
            IntStream.range(0, header.operandCounts().get(opcode)).forEach(any -> in.unsigned());
      }
    }
  }
}
