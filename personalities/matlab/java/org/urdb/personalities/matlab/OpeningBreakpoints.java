package org.urdb.personalities.matlab;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Set;
import org.urdb.core.DebugException;
import org.urdb.personalities.Json;

/**
 * MATLAB's own breakpoints, at the start of the user's functions. A library runs at full speed, and
 * these bring the debugger back when it calls the user's code.
 */
final class OpeningBreakpoints {
  private final CommandLine commandLine;
  private final Code code;
  private final Set<Path> wanted = new LinkedHashSet<>();
  private final Set<Path> armed = new HashSet<>();

  OpeningBreakpoints(CommandLine commandLine, Code code) {
    this.commandLine = commandLine;
    this.code = code;
    Path folder = code.files.program().getParent();
    try (DirectoryStream<Path> neighbours = Files.newDirectoryStream(folder, "*.m")) {
      neighbours.forEach(wanted::add);
    } catch (IOException failure) {
      throw new DebugException("Cannot list " + folder + ".", failure);
    }
    wanted.removeIf(file -> !code.files.makesStops(file));
  }

  void want(Path file) {
    wanted.add(file);
  }

  /** A file that is not on the path yet is tried again the next time. */
  void arm() {
    wanted.stream().filter(file -> !armed.contains(file)).forEach(this::arm);
  }

  void arm(Path file) {
    ObjectNode request = Json.request("arm").put("file", file.toString());
    code.outline(file).openings().forEach(request.putArray("lines")::add);
    if (commandLine.demand(request).asBoolean()) {
      armed.add(file);
    }
  }

  /** Before the user's code runs at the prompt, where nothing may pause it. */
  void disarm() {
    commandLine.enter("dbclear all");
    armed.clear();
  }
}
