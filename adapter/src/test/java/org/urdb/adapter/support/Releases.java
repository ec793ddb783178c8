package org.urdb.adapter.support;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Earlier releases, built from this repository's history. */
public final class Releases {
  public static final String SAVES_FORMAT_1 = "003c6c2";
  public static final String RECORDS_FORMAT_1 = "659345f";

  private static final String BUILD =
      """
      git cat-file -e "$1" 2>/dev/null || exit 0
      mkdir -p "$2"
      git archive "$1" | tar -x -C "$2"
      cd "$2"
      MAVEN_OPTS=-XX:TieredStopAtLevel=1 mvn --quiet --batch-mode package -Dmaven.test.skip
      """;

  private Releases() {}

  /** The command that starts one. The test is skipped where that cannot be had. */
  public static synchronized List<String> launcher(String commit) {
    assumeTrue(
        Programs.shell(Programs.ROOT, "gcc -dumpversion").startsWith("12"),
        "Release " + commit + " builds only on Debian 12");
    Path folder = Programs.ROOT.resolve("adapter/target/releases/" + commit);
    Path jar = folder.resolve("adapter/target/urdb.jar");
    if (!Files.exists(jar)) {
      Programs.shell(Programs.ROOT, BUILD, commit, folder);
    }
    assumeTrue(Files.exists(jar), "This checkout does not have the commit " + commit);
    // With more threads, the first release cannot start Octave under DMTCP.
    return List.of(
        "env",
        "OPENBLAS_NUM_THREADS=1",
        "URDB_JAR=" + jar,
        folder.resolve("scripts/launch").toString());
  }
}
