package org.urdb.personalities.matlab;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.urdb.agent.Launch;
import org.urdb.agent.RealPaths;
import org.urdb.core.DebugException;
import org.urdb.personalities.Runtimes;

/** The user's MATLAB. It is known by its folders, since starting it is slow and takes a licence. */
record Matlab(Path executable, Path toolbox) {
  static Matlab find(Launch launch) {
    Path executable = RealPaths.of(Runtimes.find(launch, List.of("matlab"), "MathWorks' MATLAB"));
    Path toolbox = executable.getParent().resolveSibling("toolbox");
    if (!Files.isDirectory(toolbox)) {
      throw new DebugException(
          "%s is not MATLAB, since there is no %s. Set runtimeExecutable to MATLAB's bin/matlab."
              .formatted(executable, toolbox));
    }
    return new Matlab(executable, toolbox);
  }

  @Override
  public String toString() {
    return "MATLAB at " + executable;
  }
}
