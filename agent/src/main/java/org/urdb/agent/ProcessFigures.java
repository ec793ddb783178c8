package org.urdb.agent;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Figures from /proc. Each is zero once the process has gone. */
public final class ProcessFigures {
  private static final Pattern RESIDENT = Pattern.compile("VmRSS:\\s*(\\d+)");
  private static final Pattern PROPORTIONAL = Pattern.compile("Pss:\\s*(\\d+)");
  private static final Pattern MINOR_FAULTS = Pattern.compile("\\) (?:\\S+ ){7}(\\d+)[^)]*$");

  private static final Pattern THREADS = Pattern.compile("Threads:\\s*(\\d+)");

  /** The bit of SIGSTKFLT, 16, among the signals that have a handler. */
  private static final Pattern CATCHES_NUDGES = Pattern.compile("SigCgt:\\s*\\w{12}[89a-f]");

  private ProcessFigures() {}

  public static long threads(long pid) {
    return read(pid, "status", THREADS);
  }

  public static boolean catchesNudges(long pid) {
    return CATCHES_NUDGES.matcher(contents(pid, "status")).find();
  }

  public static long residentBytes(long pid) {
    return read(pid, "status", RESIDENT) * 1024;
  }

  /** Counts each page divided by the number of processes that share it. */
  public static long proportionalBytes(long pid) {
    return read(pid, "smaps_rollup", PROPORTIONAL) * 1024;
  }

  public static long pageFaults(long pid) {
    return read(pid, "stat", MINOR_FAULTS);
  }

  private static long read(long pid, String file, Pattern figure) {
    Matcher found = figure.matcher(contents(pid, file));
    return found.find() ? Long.parseLong(found.group(1)) : 0;
  }

  private static String contents(long pid, String file) {
    try {
      return Files.readString(Path.of("/proc", Long.toString(pid), file), ISO_8859_1);
    } catch (IOException gone) {
      return "";
    }
  }
}
