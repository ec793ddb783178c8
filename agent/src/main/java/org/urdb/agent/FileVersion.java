package org.urdb.agent;

import java.io.File;
import java.nio.file.Path;
import java.time.Instant;

/** A key for what is known of a file's contents. Once the file is written again, it is another. */
public record FileVersion(Path path, Instant modified, long size) {
  /** One that is missing is as old as can be. */
  public static FileVersion of(Path path) {
    File file = path.toFile();
    return new FileVersion(path, Instant.ofEpochMilli(file.lastModified()), file.length());
  }
}
