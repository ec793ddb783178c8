package org.urdb.adapter.support;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Earlier releases, built from this repository's history. */
public final class Releases {
  public static final String SAVES_FORMAT_1 = "003c6c2";
  public static final String RECORDS_FORMAT_1 = "659345f";
  public static final String FIXES_PERSONALITY_INTERFACES = "003c6c2";

  private static final String JAR = "adapter/target/urdb.jar";

  private static final String BUILD =
      """
      git cat-file -e "$1" 2>/dev/null || exit 0
      mkdir -p "$2"
      git archive "$1" | tar -x -C "$2"
      cd "$2"
      MAVEN_OPTS=-XX:TieredStopAtLevel=1 mvn --quiet --batch-mode package -Dmaven.test.skip
      """;

  private Releases() {}

  /** One's checkout, which has been built. The test is skipped where that cannot be had. */
  public static synchronized Path checkout(String commit) {
    assumeTrue(
        Programs.shell(Programs.ROOT, "gcc -dumpversion").startsWith("12"),
        "Release " + commit + " builds only on Debian 12");
    Path folder = Programs.ROOT.resolve("adapter/target/releases/" + commit);
    if (!Files.exists(folder.resolve(JAR))) {
      Programs.shell(Programs.ROOT, BUILD, commit, folder);
    }
    assumeTrue(
        Files.exists(folder.resolve(JAR)), "This checkout does not have the commit " + commit);
    return folder;
  }

  public static Path jar(String commit) {
    return checkout(commit).resolve(JAR);
  }

  /** The command that starts one. */
  public static List<String> launcher(String commit) {
    Path folder = checkout(commit);
    // With more threads, the first release cannot start Octave under DMTCP.
    return List.of(
        "env",
        "OPENBLAS_NUM_THREADS=1",
        "URDB_JAR=" + folder.resolve(JAR),
        folder.resolve("scripts/launch").toString());
  }
}
