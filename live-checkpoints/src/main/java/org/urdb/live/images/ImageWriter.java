package org.urdb.live.images;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.LongStream;
import org.urdb.agent.AgentProcess;
import org.urdb.agent.SessionFolder;
import org.urdb.live.pack.Extent;
import org.urdb.live.pack.Layout;
import org.urdb.live.pack.PackWriter;

/** Puts checkpoints in a pack. A page that several have, or that a file has, is written once. */
public final class ImageWriter {
  private record Digest(long low, long high) {}

  /** A part of a file that is in the pack. */
  private record Part(long offset, Extent pages) {}

  private record FileId(String path, long inode) {}

  private static final Digest OF_ZEROS = new Digest(0, 0);

  private final PackWriter pack;
  private final SessionFolder folder;
  private final long[] key = new Random().longs(Layout.PAGE / Long.BYTES).toArray();
  private final Map<Digest, Long> written = new HashMap<>();
  private final Map<FileId, List<Part>> files = new HashMap<>();

  public ImageWriter(PackWriter pack, SessionFolder folder) throws IOException {
    this.pack = pack;
    this.folder = folder;
    written.put(OF_ZEROS, pack.add(new byte[Layout.PAGE]).firstPage());
  }

  /** The pack has all of this file already. */
  public void noteFile(Path path, long inode, Extent contents) {
    partsOf(new FileId(path.toString(), inode)).add(new Part(0, contents));
  }

  /** The copy is of no use afterwards. */
  public Extent write(AgentProcess copy) throws IOException {
    try (ShownMemory memory = new ShownMemory(copy, folder, key)) {
      List<Image.Region> regions = new ArrayList<>();
      LongStream.Builder ownPages = LongStream.builder();
      Set<Long> overFiles = new HashSet<>();
      for (Mapping mapping : memory.mappings()) {
        Optional<Extent> file = mapping.inode() == 0 ? Optional.empty() : fileUnder(mapping);
        addRegions(regions, mapping, file);
        if (mapping.name().equals("[vdso]") || (mapping.inode() != 0 && file.isEmpty())) {
          LongStream.iterate(mapping.start(), at -> at < mapping.end(), at -> at + Layout.PAGE)
              .forEach(ownPages);
        } else if (mapping.isWritten()) {
          memory.eachWrittenPage(
              mapping, file.isEmpty() ? ownPages : ownPages.andThen(overFiles::add));
        }
      }
      List<Image.Run> runs = writePages(memory, ownPages.build().toArray(), overFiles);
      return pack.add(
          new Image(memory.entry, memory.argument, memory.layout, memory.cwd(), regions, runs)
              .toBytes());
    }
  }

  /** What lies past the end of a file becomes blank. */
  private static void addRegions(
      List<Image.Region> regions, Mapping mapping, Optional<Extent> file) {
    long start = mapping.start();
    if (file.isPresent() && file.get().size() > 0) {
      regions.add(
          new Image.Region(start, file.get().size(), mapping.protection(), file.get().firstPage()));
      start += file.get().size();
    }
    long base = mapping.growsDown() ? Image.STACK : Image.BLANK;
    Image.Region last = regions.isEmpty() ? null : regions.get(regions.size() - 1);
    if (last != null
        && last.end() == start
        && last.base() == base
        && last.protection() == mapping.protection()) {
      start = regions.remove(regions.size() - 1).start();
    }
    if (start < mapping.end()) {
      regions.add(new Image.Region(start, mapping.end() - start, mapping.protection(), base));
    }
  }

  /** The whole pages of its file that are mapped. Nothing if that file is no longer at hand. */
  private Optional<Extent> fileUnder(Mapping mapping) throws IOException {
    List<Part> parts = partsOf(new FileId(mapping.name(), mapping.inode()));
    for (Part part : parts) {
      long skipped = mapping.offset() - part.offset();
      if (skipped >= 0 && skipped + mapping.size() <= part.pages().pages() * Layout.PAGE) {
        return Optional.of(
            new Extent(part.pages().firstPage() + skipped / Layout.PAGE, mapping.size()));
      }
    }
    Optional<FileChannel> opened = open(mapping);
    if (opened.isEmpty()) {
      return Optional.empty();
    }
    try (FileChannel file = opened.get()) {
      long rest = Math.max(0, file.size() - mapping.offset() + Layout.PAGE - 1) & -Layout.PAGE;
      Extent pages = pack.add(file, mapping.offset(), Math.min(rest, mapping.size()));
      parts.add(new Part(mapping.offset(), pages));
      return Optional.of(pages);
    }
  }

  private static Optional<FileChannel> open(Mapping mapping) {
    try {
      Path path = Path.of(mapping.name());
      return Files.isRegularFile(path)
              && Files.getAttribute(path, "unix:ino").equals(mapping.inode())
          ? Optional.of(FileChannel.open(path))
          : Optional.empty();
    } catch (IOException | InvalidPathException gone) {
      return Optional.empty();
    }
  }

  private List<Part> partsOf(FileId file) {
    return files.computeIfAbsent(file, any -> new ArrayList<>());
  }

  /** A page of zeros is left out, unless it hides a page of a file. */
  private List<Image.Run> writePages(ShownMemory memory, long[] pages, Set<Long> overFiles)
      throws IOException {
    List<Image.Run> runs = new ArrayList<>();
    for (int from = 0; from < pages.length; from += ShownMemory.MOST_WORDS) {
      long[] batch =
          Arrays.copyOfRange(pages, from, Math.min(pages.length, from + ShownMemory.MOST_WORDS));
      long[] digests = memory.digestsOf(batch);
      long[] unseen = new long[batch.length];
      int unseenCount = 0;
      for (int i = 0; i < batch.length; i++) {
        Digest digest = new Digest(digests[2 * i], digests[2 * i + 1]);
        if (written.putIfAbsent(digest, pack.nextPage() + unseenCount) == null) {
          unseen[unseenCount++] = batch[i];
        }
        if (!digest.equals(OF_ZEROS) || overFiles.contains(batch[i])) {
          extend(runs, batch[i], written.get(digest));
        }
      }
      memory.copyTo(pack, Arrays.copyOf(unseen, unseenCount));
    }
    return runs;
  }

  private static void extend(List<Image.Run> runs, long address, long page) {
    Image.Run last = runs.isEmpty() ? null : runs.get(runs.size() - 1);
    if (last != null
        && last.start() + last.pages().size() == address
        && last.pages().firstPage() + last.pages().pages() == page) {
      Extent longer = new Extent(last.pages().firstPage(), last.pages().size() + Layout.PAGE);
      runs.set(runs.size() - 1, new Image.Run(last.start(), longer));
    } else {
      runs.add(new Image.Run(address, new Extent(page, Layout.PAGE)));
    }
  }
}
