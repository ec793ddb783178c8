package org.urdb.agent;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.urdb.core.DebugException;

/** Our command line as bytes. Java has put U+FFFD in place of those that are no UTF-8. */
final class OwnArguments {
  private OwnArguments() {}

  /** Nothing unless the word has lost bytes, and is just one of our arguments. */
  static Optional<byte[]> bytesOf(String word) {
    if (word.indexOf('\ufffd') < 0) {
      return Optional.empty();
    }
    try {
      List<String> same =
          Stream.of(Files.readString(Path.of("/proc/self/cmdline"), ISO_8859_1).split("\0"))
              .filter(each -> new String(each.getBytes(ISO_8859_1), UTF_8).equals(word))
              .distinct()
              .toList();
      if (same.size() > 1) {
        throw new DebugException(
            "args: two differ only in bytes that are not UTF-8, and URDB cannot tell them apart.");
      }
      return same.stream().findFirst().map(each -> each.getBytes(ISO_8859_1));
    } catch (IOException unreadable) {
      return Optional.empty();
    }
  }
}
