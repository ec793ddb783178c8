package org.urdb.agent;

import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Linux's signals, by number. */
public final class Signals {
  public static final int INTERRUPT = 2;

  private static final Map<Integer, View.Failure> KNOWN =
      Stream.of(
              "1 SIGHUP Hangup",
              "2 SIGINT Interrupt",
              "3 SIGQUIT Quit",
              "4 SIGILL Illegal instruction",
              "5 SIGTRAP Trace trap",
              "6 SIGABRT Aborted",
              "7 SIGBUS Bus error",
              "8 SIGFPE Arithmetic exception",
              "9 SIGKILL Killed",
              "10 SIGUSR1 User defined signal 1",
              "11 SIGSEGV Segmentation fault",
              "12 SIGUSR2 User defined signal 2",
              "13 SIGPIPE Broken pipe",
              "14 SIGALRM Alarm clock",
              "15 SIGTERM Terminated")
          .map(line -> line.split(" ", 3))
          .collect(
              Collectors.toMap(
                  parts -> Integer.valueOf(parts[0]),
                  parts -> new View.Failure(parts[1], parts[2], "")));

  private Signals() {}

  public static View.Failure describe(int signal) {
    return KNOWN.getOrDefault(signal, new View.Failure("Signal " + signal, "Fatal signal", ""));
  }
}
