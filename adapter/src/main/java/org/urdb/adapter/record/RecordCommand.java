package org.urdb.adapter.record;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.urdb.adapter.recording.Draft;
import org.urdb.adapter.recording.Index;
import org.urdb.adapter.recording.Recording;
import org.urdb.adapter.session.RecordedAttempt;
import org.urdb.adapter.session.Settings;
import org.urdb.adapter.terminal.FlagNames;
import org.urdb.adapter.terminal.ProgramFlags;
import org.urdb.agent.Ptys;
import org.urdb.agent.Signals;
import org.urdb.agent.Threads;
import org.urdb.core.DebugException;
import org.urdb.live.pack.Chunks;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code urdb record}. */
@Command(
    name = "record",
    description = {
      "Run a program as if alone, and write its past to a file for urdb replay.",
      Recording.WARNING
    },
    mixinStandardHelpOptions = true,
    sortOptions = false,
    exitCodeOnInvalidInput = RecordCommand.FAILED,
    exitCodeOnExecutionException = RecordCommand.FAILED)
public final class RecordCommand implements Callable<Integer> {
  /** For our own failures, as env(1) and timeout(1) have it. */
  static final int FAILED = 125;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "The recording, by default a new PROGRAM.urdb.")
  private Path output;

  @Option(
      names = "--until-failure",
      paramLabel = "N",
      description = "Run it up to N times, and keep only the first run that fails.")
  private Integer attempts;

  @Option(
      names = {"--time-limit", "--timeout"},
      paramLabel = "SECONDS",
      description = "End a run that takes longer, and keep it.")
  private Double seconds;

  @Mixin private ProgramFlags program;

  private StandIn standIn;
  private Path file;

  /** Unless it is a terminal, the standard error is the program's, and we say only what we must. */
  private boolean speaks;

  @Override
  public Integer call() {
    standIn = new StandIn();
    if (program.isMissing()) {
      throw new DebugException("record needs a program.");
    }
    if (attempts != null && attempts < 1) {
      throw new DebugException(
          "--until-failure: expected a number from 1 on, not " + attempts + ".");
    }
    if (seconds != null && !(seconds > 0 && seconds < Integer.MAX_VALUE)) {
      throw new DebugException("--time-limit: expected seconds above zero, not " + seconds + ".");
    }
    file = (output == null ? newName() : output).toAbsolutePath();
    Draft.check(file);
    speaks = output == null || attempts != null || Ptys.isTerminal(2);
    // A disk that fills during the run would have no room for the library afterwards.
    Chunks.warmUp();
    Threads.start("warm-up", Index::warmUp);
    StandIn.Ending ending = runUntilKept();
    standIn.end(ending);
    return ending.status();
  }

  private StandIn.Ending runUntilKept() {
    for (int number = 1; attempts == null || number <= attempts; number++) {
      Optional<StandIn.Ending> ending = attempt(number);
      if (ending.isPresent()) {
        return ending.get();
      }
    }
    say("All " + attempts + " runs passed, so there is no recording.");
    return new StandIn.Ending(0, 0);
  }

  private Path newName() {
    String name = String.valueOf(Path.of(program.name()).getFileName());
    return IntStream.iterate(1, number -> number + 1)
        .mapToObj(number -> Path.of(name + (number == 1 ? "" : "-" + number) + ".urdb"))
        .filter(each -> !Files.exists(each, LinkOption.NOFOLLOW_LINKS))
        .findFirst()
        .orElseThrow();
  }

  /** Returns nothing if another run is to be tried. */
  private Optional<StandIn.Ending> attempt(int number) {
    ObjectNode keys = program.keys();
    if (keys.hasNonNull("scheduleSeed")) {
      keys.put("scheduleSeed", keys.get("scheduleSeed").asLong() + number - 1);
    }
    Settings settings = Settings.parseToRecord(keys);
    Optional<Duration> timeLimit =
        Optional.ofNullable(seconds).map(limit -> Duration.ofMillis((long) (limit * 1000)));
    RunMonitor monitor = new RunMonitor(standIn, timeLimit, attempts != null);
    try (RecordedAttempt attempt = new RecordedAttempt(settings, monitor, attempts == null)) {
      if (monitor.endingSignal() != 0) {
        return Optional.of(StandIn.Ending.by(monitor.endingSignal()));
      }
      OptionalLong seed = settings.engineOptions().chaosSeed();
      seed.ifPresent(each -> monitor.say("The schedule was chaos, with seed " + each + "."));
      if (attempts != null) {
        say("Run " + number + " of " + attempts + ".");
      }
      monitor.passSignalsTo(attempt::signal);
      OptionalInt status = attempt.run();
      boolean isKept =
          attempts == null || status.orElse(FAILED) != 0 || monitor.endingSignal() != 0;
      if (isKept) {
        keep(attempt, status, monitor);
      }
      if (status.isEmpty()) {
        return Optional.of(monitor.cut().ending());
      }
      attempt.spareOrphans();
      return Optional.of(new StandIn.Ending(status.getAsInt(), attempt.fatalSignal()))
          .filter(any -> isKept);
    }
  }

  /** The program's exit status stays its own, also if there can be no file. */
  private void keep(RecordedAttempt attempt, OptionalInt status, RunMonitor monitor) {
    String ending =
        status.isEmpty() ? monitor.cut().why() : inWords(status.getAsInt(), attempt.fatalSignal());
    try {
      List<String> gaps =
          attempt.write(file, status.orElse(Index.Story.UNFINISHED), ending, monitor.notes);
      boolean hasTrouble = status.isEmpty() || !gaps.isEmpty() || monitor.hasWarned;
      if (speaks || hasTrouble) {
        Stream.concat(monitor.notes.stream(), gaps.stream()).forEach(RecordCommand::say);
        say(ending + " The recording is " + file + ". Open it with urdb replay.");
        say(Recording.WARNING);
      }
    } catch (RuntimeException failure) {
      monitor.notes.forEach(RecordCommand::say);
      say("There is no recording. " + FlagNames.of(failure));
    }
  }

  private static String inWords(int status, int signal) {
    return signal == 0
        ? "The program ended with status " + status + "."
        : "The program was killed by " + Signals.describe(signal).name() + ".";
  }

  private static void say(String message) {
    System.err.println("urdb: " + message);
  }
}
