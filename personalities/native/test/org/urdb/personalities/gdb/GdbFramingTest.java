package org.urdb.personalities.gdb;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.urdb.core.DebugException;
import org.urdb.personalities.Json;
import org.urdb.personalities.Mangler;

/** Both ways in which gdb speaks to us stay in step, whatever comes between the messages. */
class GdbFramingTest {
  private static final List<String> NOISE =
      List.of("(gdb) ", "warning: ", "\2", "\r", "\n", "\0", "\377", "{\"result\": 1}", "\33[m");
  private static final List<String> PACKET_PIECES =
      List.of("$", "#", "+", "m", "M", "q", ",", ":", ";", "0", "ff", "-1", "z", "f".repeat(17));

  @Test
  void answersAreFoundAmongWhatElseGdbPrints() {
    Mangler.repeat(
        300,
        mangler -> {
          List<String> sent =
              Stream.generate(() -> Json.write(mangler.soup(NOISE, 4) + Gdb.ANSWER))
                  .limit(3)
                  .toList();
          StringBuilder printed = new StringBuilder();
          sent.forEach(each -> printed.append(mangler.soup(NOISE, 8) + Gdb.ANSWER + each + "\n"));
          List<String> found = new ArrayList<>();
          Gdb.readAnswers(streamOf(printed + mangler.soup(NOISE, 8)), found::add);
          assertThat(found).isEqualTo(sent);
        });
  }

  @Test
  void aBadPacketIsRefusedAndTheNextIsRead() {
    Mangler.repeat(
        500,
        mangler -> {
          long address = mangler.random.nextLong();
          byte[] data = new byte[mangler.random.nextInt(4)];
          mangler.random.nextBytes(data);
          String write =
              "M%x,%x:%s".formatted(address, data.length, HexFormat.of().formatHex(data));
          List<RemotePacket> packets =
              packetsIn(mangler.soup(PACKET_PIECES, 12) + "++" + RemotePacket.framed(write));
          for (RemotePacket packet : packets) {
            int index = mangler.random.nextInt(3);
            assertThat(
                    Stream.of(
                        catchThrowable(packet::name),
                        catchThrowable(() -> packet.number(index)),
                        catchThrowable(() -> packet.bytes(index))))
                .allMatch(thrown -> thrown == null || thrown instanceof DebugException);
          }
          RemotePacket last = packets.get(packets.size() - 1);
          assertThat(last.number(0)).isEqualTo(address);
          assertThat(last.bytes(2)).isEqualTo(data);
        });
  }

  @Test
  void anOverlongPacketIsNotTakenForItsStart() {
    assertThat(packetsIn("$M0,1:" + "00".repeat(RemotePacket.LONGEST) + "#00$g#67"))
        .extracting(RemotePacket::letter)
        .containsExactly(' ', 'g');
  }

  private static List<RemotePacket> packetsIn(String text) {
    List<RemotePacket> packets = new ArrayList<>();
    try (InputStream in = streamOf(text)) {
      for (Optional<RemotePacket> next = RemotePacket.read(in);
          next.isPresent();
          next = RemotePacket.read(in)) {
        packets.add(next.get());
      }
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return packets;
  }

  private static InputStream streamOf(String text) {
    return new ByteArrayInputStream(text.getBytes(ISO_8859_1));
  }
}
