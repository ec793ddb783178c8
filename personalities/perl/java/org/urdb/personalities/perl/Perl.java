package org.urdb.personalities.perl;

import java.nio.file.Path;
import java.util.List;
import org.urdb.agent.Launch;
import org.urdb.agent.SessionFolder;
import org.urdb.agent.Tools;
import org.urdb.personalities.Runtimes;

/** The user's perl, behind whatever shim names it. */
record Perl(Path executable, String version, List<Path> libraries) {
  /** The helper needs aliasing by reference. */
  private static final int OLDEST_MINOR = 22;

  private static final int NEWEST_MINOR = 44;

  static Perl find(Launch launch, SessionFolder folder) {
    Path named = Runtimes.find(launch, List.of("perl"), "Perl 5");
    Path probe = folder.unpack(Perl.class, "probe.pl");
    List<String> facts =
        List.of(
            Tools.output(List.of(named.toString(), probe.toString()), launch.cwd()).split("\0"));
    if (facts.size() < 4
        || !facts.get(1).matches("5\\.\\d{1,3}\\.\\d+")
        || minorOf(facts.get(1)) < OLDEST_MINOR) {
      throw new Runtimes.Unfit(
          "%s is not Perl 5.%d or later, with its core modules.".formatted(named, OLDEST_MINOR),
          "Set runtimeExecutable to one that is.");
    }
    if (minorOf(facts.get(1)) > NEWEST_MINOR) {
      throw new Runtimes.Unfit(
          named + " is a newer Perl than URDB's tracer knows.",
          "Set runtimeExecutable to 5." + NEWEST_MINOR + " or earlier.");
    }
    if (!facts.get(2).equals("multiplicity")) {
      throw new Runtimes.Unfit(
          named + " was built without threads, and URDB's tracer needs a perl built with them.",
          "Set runtimeExecutable to one, as those of Linux distributions are.");
    }
    return new Perl(
        Path.of(facts.get(0)), facts.get(1), facts.stream().skip(3).map(Path::of).toList());
  }

  private static int minorOf(String version) {
    return Integer.parseInt(version.split("\\.", -1)[1]);
  }

  @Override
  public String toString() {
    return "Perl " + version + " at " + executable;
  }
}
