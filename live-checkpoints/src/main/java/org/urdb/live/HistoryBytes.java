package org.urdb.live;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.urdb.core.Archive;
import org.urdb.core.Checkpoint;
import org.urdb.core.Halt;
import org.urdb.core.Landmark;
import org.urdb.core.Moment;
import org.urdb.core.Position;
import org.urdb.core.Snapshot;
import org.urdb.core.Waypoint;
import org.urdb.live.pack.PackReader;

/** All of an {@link Archive} but its checkpoints, as bytes. An hour's run has 100,000 waypoints. */
final class HistoryBytes {
  /** Each is stored as its place here, so new ones go at the end. */
  private static final List<Halt.Cause> CAUSES =
      Stream.of(
              "MATCH LIMIT SLICE PAUSE ASKED FATAL EXIT DIVERGED TROUBLE TEST_FAILED ENDED"
                  .split(" "))
          .map(Halt.Cause::valueOf)
          .toList();

  private static final List<Halt.Flag> FLAGS =
      Stream.of("AT_STOP OPENS_CALL SEAM SHARED THREADED ENDS_CALL".split(" "))
          .map(Halt.Flag::valueOf)
          .toList();

  private HistoryBytes() {}

  static byte[] of(Archive<?> archive) {
    Writer out = new Writer();
    out.put(archive.first());
    out.put(archive.isWhole() ? 1 : 0);
    out.putAll(
        archive.waypoints(),
        each -> {
          out.put(each.moment());
          out.put(each.halt());
          out.putPosition(each.approach());
          out.put(each.seam() ? 1 : 0);
        });
    out.putAll(
        archive.fingerprints(),
        each -> {
          out.put(each.moment());
          out.put(each.digest());
        });
    out.putAll(
        archive.holds(),
        each -> {
          out.put(each.moment());
          out.put(each.from());
          out.put(each.until());
        });
    out.putAll(archive.edits(), out::put);
    return out.bytes.toByteArray();
  }

  static String textOf(Halt halt) {
    Writer out = new Writer();
    out.put(halt);
    return Base64.getEncoder().encodeToString(out.bytes.toByteArray());
  }

  /** It has no checkpoints yet. */
  static Archive<Checkpoint> archiveIn(byte[] bytes, PackReader pack) {
    Reader in = new Reader(bytes, pack);
    Moment first = in.moment();
    boolean isWhole = in.number() != 0;
    return new Archive<>(
        first,
        in.all(() -> new Waypoint(in.moment(), in.halt(), in.position(), in.number() != 0, false)),
        in.all(() -> new Snapshot.Fingerprint(in.moment(), in.number())),
        in.all(() -> new Archive.Hold(in.moment(), in.number(), in.number())),
        in.all(in::moment),
        isWhole,
        List.of());
  }

  static Halt haltIn(String text, PackReader pack) {
    byte[] bytes;
    try {
      bytes = Base64.getDecoder().decode(text);
    } catch (IllegalArgumentException garbled) {
      throw pack.damaged(Reader.SENSELESS);
    }
    return new Reader(bytes, pack).halt();
  }

  /** A number takes a byte for each seven bits, lowest first. All but the last have 128 added. */
  private static final class Writer {
    final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

    void put(long number) {
      long rest = number;
      for (; (rest & ~0x7fL) != 0; rest >>>= 7) {
        bytes.write((int) rest | 0x80);
      }
      bytes.write((int) rest);
    }

    void put(Moment moment) {
      put(moment.tick());
      put(moment.stop());
      put(moment.after());
    }

    void put(Halt halt) {
      put(CAUSES.indexOf(halt.cause()));
      putAll(halt.flags(), flag -> put(FLAGS.indexOf(flag)));
      putPosition(halt.at());
      putPosition(halt.approach());
      put(halt.call());
      put(halt.thread());
      put(halt.processorTime().toNanos());
      put(halt.progress());
      byte[] detail = halt.detail().getBytes(UTF_8);
      put(detail.length);
      bytes.writeBytes(detail);
    }

    void putPosition(Position position) {
      if (position instanceof Landmark landmark) {
        put(1);
        put(landmark.tick());
        putAll(landmark.event(), this::put);
      } else {
        put(0);
        put((Moment) position);
      }
    }

    <T> void putAll(Collection<T> items, Consumer<T> each) {
      put(items.size());
      items.forEach(each);
    }
  }

  private static final class Reader {
    private static final String SENSELESS = "its history makes no sense";

    private final byte[] bytes;
    private final PackReader pack;
    private int next;

    Reader(byte[] bytes, PackReader pack) {
      this.bytes = bytes;
      this.pack = pack;
    }

    long number() {
      long number = 0;
      for (int shift = 0; ; shift += 7) {
        pack.require(next < bytes.length, SENSELESS);
        byte part = bytes[next++];
        number |= (part & 0x7fL) << shift;
        if (part >= 0) {
          return number;
        }
      }
    }

    int below(int limit) {
      long number = number();
      pack.require(number >= 0 && number < limit, SENSELESS);
      return (int) number;
    }

    Moment moment() {
      return new Moment(number(), number(), number());
    }

    Position position() {
      return below(2) == 0 ? moment() : new Landmark(number(), all(this::number));
    }

    Halt halt() {
      return new Halt(
          CAUSES.get(below(CAUSES.size())),
          Set.copyOf(all(() -> FLAGS.get(below(FLAGS.size())))),
          position(),
          position(),
          number(),
          number(),
          Duration.ofNanos(number()),
          number(),
          text());
    }

    private String text() {
      int size = below(bytes.length - next);
      pack.require(size <= bytes.length - next, SENSELESS);
      next += size;
      return new String(bytes, next - size, size, UTF_8);
    }

    <T> List<T> all(Supplier<T> each) {
      List<T> items = new ArrayList<>();
      for (int left = below(bytes.length - next); left > 0; left--) {
        items.add(each.get());
      }
      return items;
    }
  }
}
