package org.urdb.live.images;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import org.urdb.agent.AgentProcess;
import org.urdb.agent.Keeper;
import org.urdb.agent.Reasons;
import org.urdb.agent.SessionFolder;
import org.urdb.agent.Start;
import org.urdb.agent.recording.Mirror;
import org.urdb.core.DebugException;
import org.urdb.core.ProcessLost;
import org.urdb.live.pack.Extent;
import org.urdb.live.pack.Layout;
import org.urdb.live.pack.PackReader;

/** Our side of loader.c: makes a halted copy from an image. Any thread may use this. */
public final class ImageLoader {
  /** As in loader.c. */
  private static final int MAP_BLANK = 0;

  private static final int MAP_STACK = 1;
  private static final int MAP_OF_FILE = 2;
  private static final int FILL = 3;
  private static final int PROTECT = 4;
  private static final int JUMP = 5;

  /** Of each text in the handover of resuming.c. */
  private static final int PATH_MAX = 4096;

  private static final long ENOMEM = 12;

  private final PackReader pack;
  private final SessionFolder folder;
  private final Keeper keeper;
  private final Mirror mirror;

  /** It has the pages that images map, each at its own number, so that all copies share them. */
  private final Path mappedPages;

  private final BitSet unpacked = new BitSet();

  public ImageLoader(PackReader pack, SessionFolder folder, Keeper keeper, Mirror mirror) {
    this.pack = pack;
    this.folder = folder;
    this.keeper = keeper;
    this.mirror = mirror;
    mappedPages = folder.write("mapped-pages", "");
  }

  public synchronized AgentProcess load(Extent stored, Path log) {
    Image image = Image.read(pack, stored);
    AtomicLong pid = new AtomicLong();
    try (ImageSocket line = ImageSocket.accept(folder, socket -> startLoader(socket, pid))) {
      requireLayout(image, line.receive(Image.LAYOUT_WORDS));
      unpackMappedPages(image);
      try {
        send(image, line);
      } catch (ProcessLost refused) {
        // It has said why.
      }
      requireSuccess(-line.receive(1)[0]);
      String cwd = mirror.here(Path.of("/", image.cwd().replace('\0', '/'))).toString();
      for (Object text : List.of(folder.path(), log, mirror.root(), cwd)) {
        byte[] bytes = Arrays.copyOf(text.toString().getBytes(UTF_8), PATH_MAX - 1);
        line.send(ByteBuffer.wrap(Arrays.copyOf(bytes, PATH_MAX)));
      }
      return keeper.acceptCopy(pid.get());
    } catch (IOException failure) {
      throw new DebugException(
          "Cannot unpack the recording in " + folder.path() + ": " + Reasons.of(failure) + ".",
          failure);
    } catch (ProcessLost lost) {
      throw new DebugException("A checkpoint of the recording did not come to life here.", lost);
    }
  }

  private BooleanSupplier startLoader(Path socket, AtomicLong pid) {
    List<String> command = List.of(folder.binary("urdb-loader").toString(), socket.toString());
    Keeper.Child loader = keeper.start(new Start(folder.path(), command).reading(mappedPages));
    pid.set(loader.pid());
    return () -> !loader.exit().isDone();
  }

  /** A halted thread's registers are in its memory, as its own processor has laid them out. */
  private static void requireLayout(Image image, long[] here) {
    for (int i = 0; i < here.length; i++) {
      if (image.layout().get(i) != 0 && image.layout().get(i) != here[i]) {
        throw new DebugException(
            "The recording was made on a processor that saves its registers in another layout than"
                + " this one does. Open it on a processor of the same make.");
      }
    }
  }

  private static void requireSuccess(long error) {
    if (error != 0) {
      throw new DebugException(
          error == ENOMEM
              ? "There is too little memory for the recorded program. Check `ulimit -v` too."
              : "The system refused to map the recorded program's memory (error " + error + ").");
    }
  }

  private void unpackMappedPages(Image image) throws IOException {
    try (FileChannel file = FileChannel.open(mappedPages, StandardOpenOption.WRITE)) {
      for (Image.Region region : image.regions()) {
        if (region.base() < 0) {
          continue;
        }
        Extent pages = new Extent(region.base(), region.size());
        pack.check(pages);
        int end = (int) (pages.firstPage() + pages.pages());
        if (unpacked.nextClearBit((int) pages.firstPage()) < end) {
          pack.unpack(pages, file, pages.firstPage() * Layout.PAGE);
          unpacked.set((int) pages.firstPage(), end);
        }
      }
    }
  }

  private void send(Image image, ImageSocket line) throws IOException {
    line.send(placeForLoader(image));
    List<Image.Region> opened = new ArrayList<>();
    long filledUpTo = 0;
    int next = 0;
    for (Image.Region region : image.regions()) {
      boolean isFilled = filledUpTo > region.start();
      for (; next < image.runs().size() && image.runs().get(next).start() < region.end(); next++) {
        isFilled = true;
        filledUpTo = image.runs().get(next).start() + image.runs().get(next).pages().size();
      }
      long protection = isFilled ? Mapping.READABLE | Mapping.WRITABLE : region.protection();
      if (protection != region.protection()) {
        opened.add(region);
      }
      int verb =
          region.base() >= 0 ? MAP_OF_FILE : region.base() == Image.STACK ? MAP_STACK : MAP_BLANK;
      line.send(
          verb,
          region.start(),
          region.size(),
          protection,
          Math.max(0, region.base()) * Layout.PAGE);
    }
    // In the pack's order, each of its chunks is unpacked once.
    List<Image.Run> runs = new ArrayList<>(image.runs());
    runs.sort(Comparator.comparingLong(run -> run.pages().firstPage()));
    for (Image.Run run : runs) {
      line.send(FILL, run.start(), run.pages().size(), 0, 0);
      pack.read(run.pages(), (bytes, done) -> line.send(bytes));
    }
    opened.forEach(each -> line.send(PROTECT, each.start(), each.size(), each.protection(), 0));
    line.send(JUMP, image.entry(), 0, 0, image.argument());
  }

  /** Deep in the widest gap, where the program is not going to map anything either. */
  private static long placeForLoader(Image image) {
    long place = 0;
    long widest = 0;
    long end = 0;
    for (Image.Region region : image.regions()) {
      if (region.start() - end > widest) {
        widest = region.start() - end;
        place = end + widest / 3;
      }
      end = region.end();
    }
    return place & -Layout.PAGE;
  }
}
