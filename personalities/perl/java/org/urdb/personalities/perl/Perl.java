package org.urdb.personalities.perl;

import java.nio.file.Path;
import java.util.List;
import org.urdb.agent.Launch;
import org.urdb.agent.SessionFolder;
import org.urdb.agent.Tools;
import org.urdb.core.DebugException;
import org.urdb.personalities.Runtimes;

/** The user's perl, behind whatever shim names it. */
record Perl(Path executable, String version, List<Path> libraries) {
  /** The helper needs aliasing by reference. */
  private static final int OLDEST_MINOR = 22;

  static Perl find(Launch launch, SessionFolder folder) {
    Path named = Runtimes.find(launch, List.of("perl"), "Perl 5");
    Path probe = folder.unpack(Perl.class, "probe.pl");
    List<String> facts =
        List.of(
            Tools.output(List.of(named.toString(), probe.toString()), launch.cwd()).split("\0"));
    if (facts.size() < 4
        || !facts.get(1).matches("5\\.\\d{1,3}\\.\\d+")
        || Integer.parseInt(facts.get(1).split("\\.", -1)[1]) < OLDEST_MINOR) {
      throw new DebugException(
          "%s is not Perl 5.%d or later, with its core modules. Set runtimeExecutable to one that is."
              .formatted(named, OLDEST_MINOR));
    }
    if (!facts.get(2).equals("multiplicity")) {
      throw new DebugException(
          named
              + " was built without threads, and URDB can only follow a perl built with them, as"
              + " those of Linux distributions are. Set runtimeExecutable to one.");
    }
    return new Perl(
        Path.of(facts.get(0)), facts.get(1), facts.stream().skip(3).map(Path::of).toList());
  }

  @Override
  public String toString() {
    return "Perl " + version + " at " + executable;
  }
}
