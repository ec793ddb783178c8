package org.urdb.live;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.urdb.core.DebugException;

/** What a processor can do, by the names in /proc/cpuinfo. */
public final class Processor {
  /**
   * The instructions that compilers use, and that libraries choose among as they start. A replay
   * keeps to their choice, so it needs each of these that the recording's processor had.
   */
  private static final String USED_BY_PROGRAMS =
      "pni|ssse3|sse4_[12]|popcnt|cx16|lahf_lm|movbe|abm|bmi[12]|adx|fma|fma4|f16c|avx\\w*|amx_\\w+"
          + "|aes|vaes|pclmulqdq|vpclmulqdq|gfni|sha_ni|rdrand|rdseed|rtm|xsave|xsavec|fsgsbase|ospke";

  private Processor() {}

  public static List<String> features() {
    Pattern used = Pattern.compile(USED_BY_PROGRAMS);
    try (Stream<String> lines = Files.lines(Path.of("/proc/cpuinfo"), ISO_8859_1)) {
      return lines
          .filter(line -> line.startsWith("flags"))
          .limit(1)
          .flatMap(line -> Stream.of(line.split(" ")))
          .filter(used.asMatchPredicate())
          .toList();
    } catch (IOException | UncheckedIOException unreadable) {
      throw new DebugException("Cannot read /proc/cpuinfo.", unreadable);
    }
  }
}
