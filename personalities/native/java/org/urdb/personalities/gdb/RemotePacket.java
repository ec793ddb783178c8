package org.urdb.personalities.gdb;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import org.urdb.core.DebugException;

/** A packet of gdb's remote protocol: a letter, then words. A bad word is a DebugException. */
record RemotePacket(char letter, List<String> words) {
  /** The size that gdb is told to keep to. */
  static final int LONGEST = 0x20000;

  private static final HexFormat HEX = HexFormat.of();

  /** Returns nothing at the end of the input. An empty or overlong packet has no known letter. */
  static Optional<RemotePacket> read(InputStream in) throws IOException {
    StringBuilder text = new StringBuilder();
    for (int next; (next = in.read()) >= 0; ) {
      if (next == '$') {
        text.setLength(0);
      } else if (next == '#') {
        // A Unix socket garbles nothing, so the checksum is passed over.
        in.readNBytes(2);
        return Optional.of(
            parse(text.isEmpty() || text.length() > LONGEST ? " " : text.toString()));
      } else if (text.length() <= LONGEST) {
        text.append((char) next);
      }
    }
    return Optional.empty();
  }

  private static RemotePacket parse(String text) {
    return new RemotePacket(text.charAt(0), List.of(text.substring(1).split("[,:;]", -1)));
  }

  static String framed(String reply) {
    return "$" + reply + "#" + HEX.toHexDigits((byte) reply.chars().sum());
  }

  static String escaped(byte[] bytes) {
    StringBuilder text = new StringBuilder();
    for (char each : new String(bytes, ISO_8859_1).toCharArray()) {
      text.append("#$}*".indexOf(each) < 0 ? String.valueOf(each) : "}" + (char) (each ^ 0x20));
    }
    return text.toString();
  }

  /** Such as "qSupported". */
  String name() {
    return letter + words.get(0);
  }

  long number(int index) {
    try {
      return Long.parseUnsignedLong(words.get(index), 16);
    } catch (NumberFormatException | IndexOutOfBoundsException bad) {
      throw new DebugException("gdb sent a packet without the number that it needs.", bad);
    }
  }

  byte[] bytes(int index) {
    try {
      return HEX.parseHex(words.get(index));
    } catch (IllegalArgumentException | IndexOutOfBoundsException bad) {
      throw new DebugException("gdb sent a packet without the bytes that it needs.", bad);
    }
  }
}
