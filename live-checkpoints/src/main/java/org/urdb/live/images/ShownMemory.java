package org.urdb.live.images;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.stream.LongStream;
import org.urdb.agent.AgentProcess;
import org.urdb.agent.Command;
import org.urdb.agent.SessionFolder;
import org.urdb.core.ProcessLost;
import org.urdb.live.pack.Layout;
import org.urdb.live.pack.PackWriter;

/** Our side of showing.c: the memory of a copy that will never run again. */
final class ShownMemory implements AutoCloseable {
  /** As in showing.c, like the next. */
  static final int MOST_WORDS = 4096;

  private enum Verb {
    SET_APART(0),
    MAKE_READABLE(1),
    TAKE_KEY(2),
    SEND_DIGESTS(3),
    SEND_PAGES(4);

    private final int code;

    Verb(int code) {
      this.code = code;
    }
  }

  /**
   * The kernel says which mappings have any pages. So a vast one, such as a sanitizer's terabytes,
   * is cut into pieces, and only the few with pages are searched.
   */
  private static final long SMALLEST_PIECE = 64 << 20;

  private static final int MOST_PIECES = 1024;

  /** In /proc/PID/pagemap, which has a word for each page. */
  private static final long PRESENT = 1L << 63;

  private static final long SWAPPED = 1L << 62;
  private static final long OF_FILE = 1L << 61;

  final long entry;
  final long argument;
  final List<Long> layout;
  private final ImageSocket line;
  private final Path process;
  private final long workspace;
  private final ByteBuffer states = Layout.buffer(MOST_WORDS * Long.BYTES);

  ShownMemory(AgentProcess copy, SessionFolder folder, long[] key) {
    process = Path.of("/proc", Long.toString(copy.pid()));
    line =
        ImageSocket.accept(
            folder,
            socket -> {
              boolean hasCalled =
                  copy.ask(new Command("show-memory").add(socket.toString())).flag();
              return () -> hasCalled;
            });
    long[] greeting = line.receive(3);
    workspace = greeting[0];
    entry = greeting[1];
    argument = greeting[2];
    layout = Arrays.stream(line.receive(Image.LAYOUT_WORDS)).boxed().toList();
    request(Verb.TAKE_KEY, key);
  }

  String cwd() throws IOException {
    return Files.readSymbolicLink(process.resolve("cwd")).toString().replace(" (deleted)", "");
  }

  /** In the order of their addresses. All can be read from now on. */
  List<Mapping> mappings() throws IOException {
    LongStream.Builder pieces = LongStream.builder();
    for (Mapping each : Mapping.listIn(process.resolve("maps"))) {
      long piece = Math.max(SMALLEST_PIECE, each.size() / MOST_PIECES & -Layout.PAGE);
      for (long at = each.start(); each.inode() == 0 && at + piece < each.end(); at += 2 * piece) {
        pieces.add(at).add(piece);
      }
    }
    change(Verb.SET_APART, pieces.build().toArray());
    // The page of the kernel's old system calls has a negative address.
    List<Mapping> all =
        Mapping.listIn(process.resolve("smaps")).stream()
            .filter(each -> each.start() != workspace && each.start() >= 0)
            .toList();
    change(
        Verb.MAKE_READABLE,
        all.stream()
            .filter(each -> (each.protection() & Mapping.READABLE) == 0)
            .filter(each -> each.isWritten() || each.inode() != 0)
            .flatMapToLong(each -> LongStream.of(each.start(), each.size()))
            .toArray());
    return all;
  }

  /** Passes on the address of each page that is the process's own, and not a file's. */
  void eachWrittenPage(Mapping mapping, LongConsumer visit) throws IOException {
    try (FileChannel map = FileChannel.open(process.resolve("pagemap"))) {
      long[] words = new long[MOST_WORDS];
      for (long at = mapping.start(); at < mapping.end(); ) {
        int wanted = (int) Math.min(MOST_WORDS, (mapping.end() - at) / Layout.PAGE);
        states.clear().limit(wanted * Long.BYTES);
        int count = map.read(states, at / Layout.PAGE * Long.BYTES) / Long.BYTES;
        if (count <= 0) {
          throw new ProcessLost();
        }
        states.flip().asLongBuffer().get(words, 0, count);
        for (int i = 0; i < count; i++, at += Layout.PAGE) {
          if ((words[i] & (PRESENT | OF_FILE)) == PRESENT || (words[i] & SWAPPED) != 0) {
            visit.accept(at);
          }
        }
      }
    }
  }

  /** Two words for each page. Both are zero for a page of zeros. */
  long[] digestsOf(long[] pages) {
    request(Verb.SEND_DIGESTS, pages);
    return line.receive(2 * pages.length);
  }

  void copyTo(PackWriter pack, long[] pages) throws IOException {
    request(Verb.SEND_PAGES, pages);
    pack.add((long) pages.length * Layout.PAGE, (room, done) -> line.fill(room));
  }

  private void change(Verb verb, long[] ranges) {
    for (int from = 0; from < ranges.length; from += MOST_WORDS) {
      request(verb, Arrays.copyOfRange(ranges, from, Math.min(ranges.length, from + MOST_WORDS)));
      line.receive(1);
    }
  }

  private void request(Verb verb, long[] words) {
    line.send(verb.code, words.length);
    line.send(words);
  }

  @Override
  public void close() {
    line.close();
  }
}
