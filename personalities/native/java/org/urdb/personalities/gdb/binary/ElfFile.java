package org.urdb.personalities.gdb.binary;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.github.luben.zstd.ZstdInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.InflaterInputStream;
import org.urdb.core.DebugException;

/** The parts of an x86-64 executable or library that we need. Addresses are as linked. */
public final class ElfFile {
  /** A stretch of addresses. */
  public record Range(long start, long end) {}

  record Symbol(String name, long start, long end) {}

  private record Section(
      String name, int type, long flags, long address, int offset, int size, int link) {}

  private record Segment(int type, int flags, long offset, long address, long size) {}

  private static final int MAGIC = 0x464c457f;
  private static final int X86_64 = 62;
  private static final int ET_EXEC = 2;
  private static final int PT_LOAD = 1;
  private static final int PT_INTERP = 3;
  private static final int PF_X = 1;
  private static final int SHT_SYMTAB = 2;
  private static final int SHT_NOBITS = 8;
  private static final int SHT_DYNSYM = 11;
  private static final int SHF_COMPRESSED = 0x800;
  private static final int COMPRESSION_HEADER_SIZE = 24;
  private static final int SYMBOL_SIZE = 24;
  private static final int STT_FUNC = 2;
  private static final int ELFCOMPRESS_ZSTD = 2;
  private static final int NOTE_HEADER_SIZE = 16;
  private static final Pattern STARTS_PROGRAM =
      Pattern.compile(".*(exec[lv]\\w{0,3}|posix_spawnp?|system|popen)");
  private static final Pattern RUNTIME_LIBRARY =
      Pattern.compile("(lib(c|m|stdc\\+\\+|gcc_s|pthread|dl|rt)|ld-linux-x86-64)\\.so\\.\\d+");

  private final ByteBuffer file;
  private final List<Segment> segments = new ArrayList<>();
  private final List<Section> sections = new ArrayList<>();

  /** The file that has its debug information and its symbols. */
  private ElfFile debug = this;

  private ElfFile(ByteBuffer file) {
    this.file = file;
    for (int i = 0; i < file.getChar(56); i++) {
      int at = (int) file.getLong(32) + i * file.getChar(54);
      segments.add(
          new Segment(
              file.getInt(at),
              file.getInt(at + 4),
              file.getLong(at + 8),
              file.getLong(at + 16),
              file.getLong(at + 40)));
    }
    int table = (int) file.getLong(40);
    for (int i = 0; i < file.getChar(60); i++) {
      int names = (int) file.getLong(table + file.getChar(62) * file.getChar(58) + 24);
      int at = table + i * file.getChar(58);
      sections.add(
          new Section(
              new Cursor(file, names + file.getInt(at)).text(),
              file.getInt(at + 4),
              file.getLong(at + 8),
              file.getLong(at + 16),
              (int) file.getLong(at + 24),
              (int) file.getLong(at + 32),
              file.getInt(at + 40)));
    }
  }

  public static ElfFile open(Path path) {
    try (FileChannel channel = FileChannel.open(path)) {
      return of(channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size()), path);
    } catch (IOException | IllegalArgumentException unreadable) {
      throw new DebugException(path + " cannot be read, or is over 2 GB.", unreadable);
    }
  }

  static ElfFile of(ByteBuffer file, Path path) {
    file.order(ByteOrder.LITTLE_ENDIAN);
    if (file.limit() < 64 || file.getInt(0) != MAGIC) {
      throw new DebugException(
          path + " is not an ELF executable. Compile a C or C++ program first, with -g.");
    }
    if (file.getChar(18) != X86_64) {
      throw new DebugException(path + " is not built for x86-64.");
    }
    try {
      return new ElfFile(file);
    } catch (IndexOutOfBoundsException damaged) {
      throw new DebugException(path + " is damaged. Build it again.", damaged);
    }
  }

  public boolean isDynamicallyLinked() {
    return segments.stream().anyMatch(segment -> segment.type() == PT_INTERP);
  }

  /** Whether it is always loaded where it was linked, so that its code may hold addresses. */
  boolean isFixed() {
    return file.getChar(16) == ET_EXEC;
  }

  public boolean hasLineTable() {
    return debug.section(".debug_line").isPresent();
  }

  void takeDebugInformationFrom(ElfFile other) {
    debug = other;
  }

  /** Whether it names a library besides the language's own, or can load one as it runs. */
  public boolean mayLoadOtherCode() {
    return dynamicNames()
        .anyMatch(
            name ->
                name.endsWith("dlopen")
                    || (name.contains(".so") && !RUNTIME_LIBRARY.matcher(name).matches()));
  }

  /** Whether it calls anything by which another program could be started. */
  public boolean mayStartPrograms() {
    return dynamicNames().anyMatch(STARTS_PROGRAM.asMatchPredicate());
  }

  public boolean callsPtrace() {
    return dynamicNames().anyMatch("ptrace"::equals);
  }

  private Stream<String> dynamicNames() {
    return Stream.of(ISO_8859_1.decode(ownContents(".dynstr")).toString().split("\0"));
  }

  /** In hexadecimal, or empty. */
  String buildId() {
    ByteBuffer note = ownContents(".note.gnu.build-id");
    byte[] id = new byte[Math.max(0, note.limit() - NOTE_HEADER_SIZE)];
    note.get(note.limit() - id.length, id);
    return HexFormat.of().formatHex(id);
  }

  long checksum() {
    CRC32 checksum = new CRC32();
    checksum.update(file.slice(0, file.limit()));
    return checksum.getValue();
  }

  public Range code() {
    Segment code = codeSegment();
    return new Range(code.address(), code.address() + code.size());
  }

  /** The initialised and the zeroed variables. */
  public Range data() {
    List<Section> data =
        Stream.of(".data", ".bss").flatMap(name -> section(name).stream()).toList();
    Section last = data.isEmpty() ? null : data.get(data.size() - 1);
    return last == null
        ? new Range(0, 0)
        : new Range(data.get(0).address(), last.address() + last.size());
  }

  byte[] codeBytes(long start, long end) {
    Segment code = codeSegment();
    return copy(start - code.address() + code.offset(), end - start);
  }

  private byte[] copy(long offset, long size) {
    Objects.checkFromIndexSize(offset, size, file.limit());
    byte[] bytes = new byte[(int) size];
    file.get((int) offset, bytes);
    return bytes;
  }

  List<Symbol> functionSymbols() {
    return debug.functionsIn(code());
  }

  private List<Symbol> functionsIn(Range code) {
    List<Symbol> functions = new ArrayList<>();
    for (Section table : sections) {
      for (int at = table.offset();
          table.type() == SHT_SYMTAB && at < table.offset() + table.size();
          at += SYMBOL_SIZE) {
        long start = file.getLong(at + 8);
        long end = start + file.getLong(at + 16);
        if ((file.get(at + 4) & 15) == STT_FUNC
            && code.start() <= start
            && start < end
            && end <= code.end()) {
          functions.add(
              new Symbol(
                  new Cursor(file, sections.get(table.link()).offset() + file.getInt(at)).text(),
                  start,
                  end));
        }
      }
    }
    return functions;
  }

  /** Of a symbol that this file defines. */
  public OptionalLong addressOf(String name) {
    ByteBuffer wanted = ISO_8859_1.encode(name + "\0");
    for (Section table : debug.sections) {
      boolean holdsSymbols = table.type() == SHT_SYMTAB || table.type() == SHT_DYNSYM;
      for (int at = table.offset();
          holdsSymbols && at < table.offset() + table.size();
          at += SYMBOL_SIZE) {
        int start = debug.sections.get(table.link()).offset() + debug.file.getInt(at);
        long address = debug.file.getLong(at + 8);
        if (address != 0 && debug.holdsAt(start, wanted)) {
          return OptionalLong.of(address);
        }
      }
    }
    return OptionalLong.empty();
  }

  private boolean holdsAt(int start, ByteBuffer bytes) {
    return start >= 0
        && start <= file.limit() - bytes.limit()
        && file.slice(start, bytes.limit()).equals(bytes);
  }

  /** The bytes of a section of debug information, or none if there is no such section. */
  ByteBuffer contents(String name) {
    return debug.ownContents(name);
  }

  ByteBuffer ownContents(String name) {
    try {
      return section(name)
          .map(this::unpacked)
          .orElse(ByteBuffer.allocate(0))
          .order(ByteOrder.LITTLE_ENDIAN);
    } catch (IndexOutOfBoundsException damaged) {
      throw new DebugException("The section " + name + " is damaged. Build it again.", damaged);
    }
  }

  private ByteBuffer unpacked(Section section) {
    if ((section.flags() & SHF_COMPRESSED) == 0) {
      return file.slice(section.offset(), section.size());
    }
    InputStream packed =
        new ByteArrayInputStream(
            copy(
                (long) section.offset() + COMPRESSION_HEADER_SIZE,
                (long) section.size() - COMPRESSION_HEADER_SIZE));
    try (InputStream unpacked =
        file.getInt(section.offset()) == ELFCOMPRESS_ZSTD
            ? new ZstdInputStream(packed)
            : new InflaterInputStream(packed)) {
      return ByteBuffer.wrap(unpacked.readAllBytes());
    } catch (IOException garbled) {
      throw new DebugException(
          "The debug information is damaged, or compressed with neither zlib nor zstd.", garbled);
    }
  }

  private Optional<Section> section(String name) {
    return sections.stream()
        .filter(
            each -> each.name().equals(name) && (each.type() != SHT_NOBITS || name.equals(".bss")))
        .findFirst();
  }

  private Segment codeSegment() {
    return segments.stream()
        .filter(each -> each.type() == PT_LOAD && (each.flags() & PF_X) != 0)
        .findFirst()
        .orElseThrow(() -> new DebugException("The file holds no code."));
  }
}
