package org.urdb.agent;

import com.pty4j.PtyProcess;
import com.pty4j.PtyProcessBuilder;
import com.pty4j.util.PtyUtil;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import org.urdb.core.DebugException;

/** Starts processes on pseudo-terminals. */
public final class Ptys {
  private static final int COLUMNS = 120;
  private static final int ROWS = 40;
  private static final Duration WARM_UP_PATIENCE = Duration.ofSeconds(10);

  private Ptys() {}

  /**
   * The caller reads the process's output to its end, and closes that stream only then.
   *
   * <p>pty4j marks that end by writing a byte to a pipe, from a thread of its own. If the terminal
   * is closed first, the byte can go to whichever file or terminal has since got the pipe's number.
   */
  public static PtyProcess start(List<String> command, Map<String, String> environment) {
    try {
      PtyProcess process =
          new PtyProcessBuilder(command.toArray(String[]::new))
              .setEnvironment(environment)
              .setInitialColumns(COLUMNS)
              .setInitialRows(ROWS)
              .setRedirectErrorStream(true)
              // So that the output ends with that byte, and not sooner.
              .setUnixOpenTtyToPreserveOutputAfterTermination(true)
              .start();
      // Destroying a process closes its terminal, unless both streams have been asked for.
      process.getInputStream();
      process.getOutputStream();
      removeLibraryAtExit();
      return process;
    } catch (IOException failure) {
      throw new DebugException(
          "Cannot start " + command.get(0) + ": " + failure.getMessage(), failure);
    }
  }

  public static boolean isUserAtATerminal() {
    return isTerminal(0) && isTerminal(1);
  }

  public static boolean isTerminal(int descriptor) {
    return RealPaths.of(Path.of("/proc/self/fd/" + descriptor))
        .toString()
        .matches("/dev/(pts/|tty|console).*");
  }

  /** The first start loads native code and is slow, so this gets it done in the background. */
  public static void warmUp() {
    FutureTask<Void> trial = new FutureTask<>(Ptys::runTrial, null);
    // An exit in the middle of it would print a stack trace, and leave the library behind.
    Runtime.getRuntime()
        .addShutdownHook(
            Threads.create("pty warm-up's end", () -> Threads.await(trial, WARM_UP_PATIENCE)));
    Threads.start("pty warm-up", trial);
  }

  private static void runTrial() {
    try (InputStream output = start(List.of("/bin/true"), Map.of()).getInputStream()) {
      output.transferTo(OutputStream.nullOutputStream());
    } catch (IOException | DebugException failure) {
      // The real start will fail too, and say why.
    }
  }

  /** pty4j unpacks its library into a new folder, and then tries to remove only the folder. */
  private static void removeLibraryAtExit() {
    File library = PtyUtil.resolveNativeFile("libpty.so");
    if (library.getParentFile().getName().startsWith("pty4j-")) {
      library.deleteOnExit();
    }
  }
}
