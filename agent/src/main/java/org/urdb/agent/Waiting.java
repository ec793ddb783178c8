package org.urdb.agent;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Whether a running program is blocked on its standard input. */
public enum Waiting {
  FOR_INPUT,
  /** It polls descriptors, as line editors do, and its input may be among them. */
  MAYBE_FOR_INPUT,
  NOT_FOR_INPUT;

  /** The numbers of poll, select, epoll_wait and their variants. */
  private static final Pattern POLLING = Pattern.compile("(7|23|232|270|271|281) ");

  /** The most definite answer among those of the process's threads. */
  public static Waiting of(AgentProcess process) {
    return of(process.pid());
  }

  /** Whether any descendant of this process reads the terminal. It takes some milliseconds. */
  public static boolean isAnyDescendant(long pid) {
    return ProcessHandle.of(pid).stream()
        .flatMap(ProcessHandle::descendants)
        .anyMatch(each -> of(each.pid()) == FOR_INPUT && readsTerminal(each.pid()));
  }

  private static boolean readsTerminal(long pid) {
    return RealPaths.of(Path.of("/proc/" + pid + "/fd/0")).startsWith("/dev/pts");
  }

  public static Waiting of(long pid) {
    try (Stream<Path> threads = Files.list(Path.of("/proc/" + pid + "/task"))) {
      return threads.map(Waiting::ofThread).min(Comparator.naturalOrder()).orElse(NOT_FOR_INPUT);
    } catch (IOException | UncheckedIOException unknown) {
      return NOT_FOR_INPUT;
    }
  }

  /** Any server's threads poll, so that counts only in the main one. */
  private static Waiting ofThread(Path thread) {
    try {
      Waiting waiting = in(Files.readString(thread.resolve("syscall")));
      boolean isMain = thread.getParent().getParent().endsWith(thread.getFileName());
      return isMain || waiting == FOR_INPUT ? waiting : NOT_FOR_INPUT;
    } catch (IOException ended) {
      return NOT_FOR_INPUT;
    }
  }

  /** {@code call} is as in /proc/PID/syscall: a number, then the arguments. */
  private static Waiting in(String call) {
    if (call.startsWith("0 0x0 ")) {
      return FOR_INPUT;
    }
    return POLLING.matcher(call).lookingAt() ? MAYBE_FOR_INPUT : NOT_FOR_INPUT;
  }
}
