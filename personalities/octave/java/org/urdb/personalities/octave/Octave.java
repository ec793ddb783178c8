package org.urdb.personalities.octave;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.urdb.agent.Launch;
import org.urdb.agent.SessionFolder;
import org.urdb.agent.Tools;
import org.urdb.core.DebugException;
import org.urdb.personalities.Runtimes;

/** The user's Octave. The program named "octave" only starts another, so this is octave-cli. */
record Octave(Path executable, String version, List<Path> libraries) {
  /** The helper needs jsonencode. */
  private static final int OLDEST_MAJOR = 7;

  private static final int NEWEST_MAJOR = 11;

  static Octave find(Launch launch, SessionFolder folder) {
    Path named = Runtimes.find(launch, List.of("octave-cli", "octave"), "GNU Octave 7 or later");
    Path probe = folder.unpack(Octave.class, "probe.m");
    List<String> facts =
        Tools.output(
                List.of(named.toString(), "--norc", "--no-history", probe.toString()),
                folder.path())
            .lines()
            .dropWhile(line -> !line.equals("urdb"))
            .toList();
    if (facts.size() < 4
        || !facts.get(1).matches("\\d{1,3}\\..*")
        || majorOf(facts.get(1)) < OLDEST_MAJOR
        || !Files.isExecutable(Path.of(facts.get(2)))) {
      throw new Runtimes.Unfit(
          "%s is not GNU Octave %d or later.".formatted(named, OLDEST_MAJOR),
          "Set runtimeExecutable to one that is.");
    }
    if (majorOf(facts.get(1)) > NEWEST_MAJOR) {
      throw new Runtimes.Unfit(
          named + " is a newer Octave than URDB's tracer knows.",
          "Set runtimeExecutable to " + NEWEST_MAJOR + " or earlier.");
    }
    return new Octave(
        Path.of(facts.get(2)), facts.get(1), facts.stream().skip(3).map(Path::of).toList());
  }

  private static int majorOf(String version) {
    return Integer.parseInt(version.split("\\.", -1)[0]);
  }

  /** Those that hold the functions that come with Octave. */
  List<Path> functionFolders() {
    try (Stream<Path> folders = Files.list(libraries.get(0))) {
      return folders.filter(Files::isDirectory).sorted().toList();
    } catch (IOException unreadable) {
      throw new DebugException("Cannot read Octave's folder " + libraries.get(0) + ".", unreadable);
    }
  }

  @Override
  public String toString() {
    return "GNU Octave " + version + " at " + executable;
  }
}
