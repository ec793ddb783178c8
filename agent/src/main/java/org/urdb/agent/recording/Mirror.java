package org.urdb.agent.recording;

import java.nio.file.Path;

/** A folder that has a recording's files, each at the path that it had where it was recorded. */
public record Mirror(Path root) {
  /** For a program that runs here, whose files are where they are. */
  public static final Mirror NONE = new Mirror(Path.of("/"));

  /** Where a path of the recorded machine is here. A relative one stays as it is. */
  public Path here(Path recorded) {
    return recorded.isAbsolute()
        ? root.resolve(recorded.getRoot().relativize(recorded.normalize()))
        : recorded;
  }

  /** The reverse. A path outside the folder stays as it is. */
  public Path recorded(Path here) {
    return here.startsWith(root) ? here.getRoot().resolve(root.relativize(here)) : here;
  }
}
