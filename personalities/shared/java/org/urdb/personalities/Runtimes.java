package org.urdb.personalities;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import org.urdb.agent.Launch;
import org.urdb.agent.SessionFolder;
import org.urdb.agent.Tools;
import org.urdb.core.DebugException;

/** Finds the interpreter or debugger that a launch asks for. */
public final class Runtimes {
  /** An interpreter that a tracer cannot follow, though its own debugger may serve. */
  public static final class Unfit extends DebugException {
    private static final long serialVersionUID = 1;

    private final String reason;

    /** Each is a sentence. */
    public Unfit(String reason, String advice) {
      super(reason + " " + advice);
      this.reason = reason;
    }

    public String reason() {
      return reason;
    }

    /** For one that a command has started. */
    public Unfit unlessLaunchedItself() {
      return new Unfit(
          reason,
          "To use its own debugger, give the script as the program, and set runtimeExecutable.");
    }
  }

  private Runtimes() {}

  /** The launch's {@code runtimeExecutable}, or else the first of the usual names on its PATH. */
  public static Path find(Launch launch, List<String> usualNames, String whatToInstall) {
    return launch.runtime().map(List::of).orElse(usualNames).stream()
        .flatMap(name -> Tools.find(name, launch.variable("PATH"), launch.cwd()).stream())
        .findFirst()
        .orElseThrow(
            () ->
                new DebugException(
                    launch
                        .runtime()
                        .map(name -> "runtimeExecutable: there is no program '" + name + "'.")
                        .orElse(
                            "There is no %s on PATH. Install %s, or set runtimeExecutable."
                                .formatted(usualNames.get(0), whatToInstall))));
  }

  /** Describes the interpreter that a launch with no keys would get. */
  public static String diagnose(BiFunction<Launch, SessionFolder, Object> finder) {
    Launch plain =
        new Launch(
            Optional.empty(),
            Optional.empty(),
            List.of(),
            Path.of("").toAbsolutePath(),
            Map.of(),
            Optional.empty(),
            true,
            Optional.empty());
    try (SessionFolder folder = new SessionFolder()) {
      return finder.apply(plain, folder).toString();
    }
  }
}
