package org.urdb.personalities.matlab;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.urdb.agent.RealPaths;
import org.urdb.personalities.matlab.CallStack.Site;
import org.urdb.personalities.octave.MFiles;

/** The files that dbstack names: the user's, MATLAB's and our own. */
final class Code {
  final MFiles files;
  private final Path helpers;
  private final Map<Path, Outline> outlines = new HashMap<>();
  private final Map<String, Path> realPaths = new HashMap<>();

  Code(MFiles files, Path helpers) {
    this.files = files;
    this.helpers = RealPaths.of(helpers);
  }

  /** A local function may be named "file>name", and a nested one "outer/name". */
  Site siteOf(JsonNode entry) {
    String name = entry.get("name").asText();
    return new Site(
        realPaths.computeIfAbsent(entry.get("file").asText(), file -> RealPaths.of(Path.of(file))),
        name.contains("@") ? name : name.replaceFirst(".*[>/]", ""),
        entry.get("line").asInt());
  }

  boolean isOurs(Site site) {
    return site.file().startsWith(helpers);
  }

  boolean makesStops(Site site) {
    return !site.isAnonymous()
        && !isOurs(site)
        && site.file().toString().endsWith(".m")
        && files.makesStops(site.file());
  }

  /** The functions of a script's file have variables of their own. */
  boolean isScript(Site site) {
    return outline(site.file()).isScript() && site.file().endsWith(site.name() + ".m");
  }

  Outline outline(Path file) {
    return outlines.computeIfAbsent(file, Outline::of);
  }
}
