package org.urdb.adapter.support;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** The versions of Python that URDB supports, where they are installed. */
public final class Pythons {
  /** For {@code MethodSource}. */
  public static final String VERSIONS = "org.urdb.adapter.support.Pythons#versions";

  private Pythons() {}

  public static Stream<String> versions() {
    return Stream.of("3.9", "3.10", "3.11", "3.12", "3.13", "3.14", "3.15");
  }

  /** Skips the test if that version is not installed. */
  public static String assume(String version) {
    File[] ofPyenv = new File(System.getProperty("user.home"), ".pyenv/versions").listFiles();
    Optional<Path> python =
        Stream.concat(
                Stream.of(Path.of("/usr"), Path.of("/usr/local")),
                Stream.ofNullable(ofPyenv).flatMap(Stream::of).map(File::toPath))
            .map(folder -> folder.resolve("bin/python" + version))
            .filter(Files::isExecutable)
            .findFirst();
    assumeTrue(python.isPresent(), "Python " + version + " is not installed");
    return python.get().toString();
  }
}
