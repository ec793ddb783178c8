package org.urdb.personalities.gdb;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.urdb.agent.Command;
import org.urdb.agent.Launch;
import org.urdb.agent.recording.Keepsakes;
import org.urdb.agent.recording.KeptFiles;
import org.urdb.agent.recording.Mirror;
import org.urdb.core.Execution;
import org.urdb.personalities.Json;

/** What a recording needs of one executable and its libraries, for all processes that run it. */
final class NativeKeepsakes implements Keepsakes {
  /**
   * This is part of the format of recordings. The paths are those of the recorded machine.
   *
   * @param debugFileDirectory empty if there is none
   * @param patches the answers that the processes got, by their questions
   */
  record Memory(
      String program,
      String cwd,
      boolean justMyCode,
      Map<String, String> sourceFileMap,
      String debugFileDirectory,
      Map<String, String> patches) {

    /** A launch that finds all its files in the mirror. */
    Launch launchIn(Mirror mirror, Launch today) {
      // gdb may apply the rules twice to one name.
      Map<String, Path> sources = new HashMap<>();
      sources.put(mirror.root().toString(), mirror.root());
      sources.put("/", mirror.root());
      sourceFileMap.forEach((from, to) -> sources.put(from, mirror.here(Path.of(to))));
      return new Launch(
          Optional.of(mirror.here(Path.of(program))),
          Optional.empty(),
          List.of(),
          mirror.here(Path.of(cwd)),
          today.env(),
          today.runtime(),
          justMyCode,
          Optional.empty(),
          sources,
          Optional.of(debugFileDirectory)
              .filter(folder -> !folder.isEmpty())
              .map(folder -> mirror.here(Path.of(folder))));
    }
  }

  final KeptFiles files = new KeptFiles();

  private final Map<String, Command> patches = new ConcurrentHashMap<>();
  private Map<String, String> recordedPatches = Map.of();

  private final Launch launch;

  NativeKeepsakes(Launch launch) {
    this.launch = launch;
  }

  void recall(Memory memory) {
    recordedPatches = memory.patches();
  }

  /**
   * A recording's replays must get the very patches that the real process got, also from a later
   * release that would make other ones.
   */
  Command patchesFor(String question, Supplier<Command> maker) {
    if (recordedPatches.containsKey(question)) {
      return new Command(recordedPatches.get(question));
    }
    Command made = maker.get();
    patches.put(question, made);
    return made;
  }

  @Override
  public String personality() {
    return GdbPersonality.NAME;
  }

  @Override
  public KeptFiles files(Supplier<Execution> firstStop) {
    files.keepFolder(launch.cwd());
    return files;
  }

  @Override
  public String memory() {
    return Json.write(
        new Memory(
            launch.program().orElseThrow().toString(),
            launch.cwd().toString(),
            launch.justMyCode(),
            asText(launch.sourceFileMap()),
            launch.debugFileDirectory().map(Path::toString).orElse(""),
            asText(patches)));
  }

  private static Map<String, String> asText(Map<String, ?> values) {
    return values.entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, each -> each.getValue().toString()));
  }
}
