package org.urdb.live.images;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.urdb.live.pack.Extent;
import org.urdb.live.pack.Layout;
import org.urdb.live.pack.PackReader;

/**
 * A checkpoint in a pack: its address space, and where it goes on. images/image.h tells more.
 *
 * @param layout where its processor saves each kind of register
 * @param cwd its working folder
 */
record Image(
    long entry,
    long argument,
    List<Long> layout,
    String cwd,
    List<Region> regions,
    List<Run> runs) {
  /** As in image.h. */
  static final int LAYOUT_WORDS = 5;

  /** Values of {@link Region#base} that are no page. */
  static final long BLANK = -1;

  static final long STACK = -2;

  /**
   * @param base the first of the pages that it maps as a file, or else BLANK or STACK
   */
  record Region(long start, long size, long protection, long base) {
    long end() {
      return start + size;
    }
  }

  /** Pages that the process has written, and that follow each other in memory and in the pack. */
  record Run(long start, Extent pages) {}

  ByteBuffer toBytes() {
    byte[] folder = cwd.getBytes(UTF_8);
    int words = 2 + LAYOUT_WORDS + 2 + 4 * regions.size() + 3 * runs.size();
    ByteBuffer bytes = Layout.buffer(words * Long.BYTES + folder.length);
    bytes.putLong(entry).putLong(argument);
    layout.forEach(bytes::putLong);
    bytes.putLong(regions.size()).putLong(runs.size());
    for (Region each : regions) {
      bytes.putLong(each.start()).putLong(each.size()).putLong(each.protection());
      bytes.putLong(each.base());
    }
    for (Run each : runs) {
      bytes.putLong(each.start()).putLong(each.pages().firstPage()).putLong(each.pages().size());
    }
    return bytes.put(folder).flip();
  }

  static Image read(PackReader pack, Extent extent) {
    ByteBuffer bytes = ByteBuffer.wrap(pack.read(extent)).order(ByteOrder.LITTLE_ENDIAN);
    try {
      long entry = bytes.getLong();
      long argument = bytes.getLong();
      List<Long> layout = Stream.generate(bytes::getLong).limit(LAYOUT_WORDS).toList();
      long regionCount = bytes.getLong();
      long runCount = bytes.getLong();
      List<Region> regions = new ArrayList<>();
      while (regions.size() < regionCount) {
        regions.add(new Region(bytes.getLong(), bytes.getLong(), bytes.getLong(), bytes.getLong()));
      }
      List<Run> runs = new ArrayList<>();
      while (runs.size() < runCount) {
        runs.add(new Run(bytes.getLong(), new Extent(bytes.getLong(), bytes.getLong())));
      }
      return new Image(entry, argument, layout, UTF_8.decode(bytes).toString(), regions, runs);
    } catch (BufferUnderflowException tooShort) {
      throw pack.damaged("a checkpoint is incomplete");
    }
  }
}
