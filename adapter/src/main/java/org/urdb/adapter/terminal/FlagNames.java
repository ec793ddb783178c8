package org.urdb.adapter.terminal;

import java.util.Map;
import java.util.regex.Pattern;
import org.urdb.core.DebugException;

/**
 * Our messages name launch keys, as an editor needs. This puts the terminal's flags in their place.
 */
public final class FlagNames {
  private static final Map<String, String> FLAGS =
      Map.ofEntries(
          Map.entry("module", "--module"),
          Map.entry("debugger", "--debugger"),
          Map.entry("personalityFile", "--personality"),
          Map.entry("runtimeExecutable", "--runtime"),
          Map.entry("stdin", "--stdin"),
          Map.entry("sourceFileMap", "--source-map"),
          Map.entry("debugFileDirectory", "--debug-file-directory"),
          Map.entry("schedule", "--chaos"),
          Map.entry("scheduleSeed", "--seed"),
          Map.entry("checkpoints", "--checkpoints"),
          Map.entry("checkpointMemoryMb", "--checkpoint-memory-mb"),
          Map.entry("logLimitMb", "--log-limit-mb"),
          Map.entry("dmtcpPath", "--dmtcp-path"),
          Map.entry("companions", "--companion"));

  /** Only where our own sentences have a key, so that a user's path or value stays as it is. */
  private static final Pattern KEY =
      Pattern.compile(
          "^(\\w+)(?=: )|(?<=[Ss]et )(\\w+)(?= to |, or |\\.$)|(?<=(?:are|folder) in )(\\w+)(?=\\.)|(?<=again with )(\\w+)(?= set to )");

  private FlagNames() {}

  public static String of(Exception failure) {
    return failure instanceof DebugException ? in(failure.getMessage()) : failure.toString();
  }

  public static String in(String message) {
    return KEY.matcher(message)
        .replaceAll(key -> FLAGS.getOrDefault(key.group(), key.group()))
        .replace("Set justMyCode to false to stop", "Use --all-code to stop")
        .replace("or justMyCode skips it.", "or it is library code, which needs --all-code.")
        .replace("--module: this key is", "--module: this flag is");
  }
}
