package org.urdb.personalities;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Tells programs that a package manager has put here from the user's own. */
public final class Installed {
  private Installed() {}

  /** The system's. */
  public static boolean bySystem(Path program) {
    return program.toString().matches("(?s)(/usr)?/(s?bin|lib\\w*|share)/.*");
  }

  /** The system's, or one in a folder where pip, cpan and their like put commands. */
  public static boolean isTool(Path script) {
    Path folder = script.getParent();
    return bySystem(script)
        || folder.toString().matches("(?s)/usr/local/s?bin|.*/\\.local/bin")
        || (folder.endsWith("bin")
            && Stream.of("python3", "perl").map(folder::resolve).anyMatch(Files::exists));
  }
}
