package org.urdb.personalities.gdb.binary;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import org.urdb.core.DebugException;

/** Reads attribute values, as far as file names need them. */
final class Attributes {
  private static final int DW_AT_STMT_LIST = 0x10;
  private static final int DW_AT_COMP_DIR = 0x1b;

  private final ElfFile elf;
  private final ByteBuffer strings;
  private final ByteBuffer lineStrings;

  Attributes(ElfFile elf) {
    this.elf = elf;
    strings = elf.contents(".debug_str");
    lineStrings = elf.contents(".debug_line_str");
  }

  /** Returns a string or a number, by its DW_FORM code. */
  Object read(Cursor in, long form) {
    return switch ((int) form) {
      case 0x08 -> in.text();
      case 0x0e -> new Cursor(strings, in.fixed(4)).text();
      case 0x1f -> new Cursor(lineStrings, in.fixed(4)).text();
      case 0x19 -> 1L;
      case 0x0b, 0x0c, 0x11 -> in.fixed(1);
      case 0x05, 0x12 -> in.fixed(2);
      case 0x06, 0x10, 0x13, 0x17, 0x1f20, 0x1f21 -> in.fixed(4);
      case 0x01, 0x07, 0x14, 0x20 -> in.fixed(8);
      case 0x1e -> in.fixed(16);
      case 0x0d, 0x0f, 0x15, 0x1f01, 0x1f02 -> in.unsigned();
      case 0x09, 0x18 -> in.fixed((int) in.unsigned());
      default ->
          throw new DebugException(
              "The debug information uses an unknown DWARF form, " + form + ".");
    };
  }

  /** Before DWARF 5 a line table does not say which folder it was compiled in; its unit does. */
  Map<Long, String> foldersByLineTable() {
    Map<Long, String> folders = new HashMap<>();
    ByteBuffer abbreviations = elf.contents(".debug_abbrev");
    for (Cursor unit = new Cursor(elf.contents(".debug_info"), 0); unit.hasMore(); ) {
      int end = unit.unitEnd();
      if (unit.fixed(2) < 5) {
        Cursor layout = new Cursor(abbreviations, unit.fixed(4));
        unit.nextByte();
        Map<Long, Object> values = firstEntry(unit, layout);
        if (values.get((long) DW_AT_STMT_LIST) instanceof Long table
            && values.get((long) DW_AT_COMP_DIR) instanceof String folder) {
          folders.put(table, folder);
        }
      }
      unit.seek(end);
    }
    return folders;
  }

  private Map<Long, Object> firstEntry(Cursor unit, Cursor layout) {
    Map<Long, Object> values = new HashMap<>();
    long wanted = unit.unsigned();
    for (long code; values.isEmpty() && (code = layout.unsigned()) != 0; ) {
      layout.unsigned();
      layout.nextByte();
      for (long name = layout.unsigned(), form = layout.unsigned();
          name != 0;
          name = layout.unsigned(), form = layout.unsigned()) {
        if (code == wanted) {
          values.put(name, read(unit, form));
        }
      }
    }
    return values;
  }
}
