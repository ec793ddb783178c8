package org.urdb.adapter.terminal;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The program and the flags for it, which debugging and recording share. */
public final class ProgramFlags {
  @Option(
      names = {"-m", "--module"},
      description = "PROGRAM is a Python module, as for python -m.")
  private boolean module;

  @Option(
      names = "--debugger",
      paramLabel = "NAME",
      description = "The personality, if not the one for the file.")
  private String debugger;

  @Option(
      names = "--personality",
      paramLabel = "FILE",
      description = "Your own description of a debugger's prompt.")
  private String personalityFile;

  @Option(names = "--runtime", paramLabel = "PATH", description = "The interpreter or gdb to use.")
  private String runtime;

  @Option(names = "--all-code", description = "Stop in libraries too.")
  private boolean allCode;

  @Option(names = "--stdin", paramLabel = "FILE", description = "A file to feed the program.")
  private String stdin;

  @Option(
      names = "--source-map",
      paramLabel = "FROM=TO",
      description = "The sources that were in the folder FROM when it was built are in TO.")
  private Map<String, String> sourceFileMap = new LinkedHashMap<>();

  @Option(
      names = "--debug-file-directory",
      paramLabel = "DIR",
      description = "Where to look for debug information that is kept apart.")
  private String debugFileDirectory;

  @Option(names = "--no-children", description = "Let the program's children run undebugged.")
  private boolean noChildren;

  @Option(names = "--chaos", description = "Schedule threads at random, to bring out races.")
  private boolean chaos;

  @Option(names = "--seed", paramLabel = "N", description = "The seed for --chaos.")
  private Long seed;

  @Option(
      names = "--checkpoint-memory-mb",
      paramLabel = "N",
      description = "The budget for checkpoints.")
  private Integer checkpointMemoryMb;

  @Option(names = "--log-limit-mb", paramLabel = "N", description = "The limit of the replay log.")
  private Integer logLimitMb;

  @Parameters(
      paramLabel = "PROGRAM [ARGS]",
      hideParamSyntax = true,
      description = "An executable built with -g, a script, or any command that leads to one.")
  private List<String> command = List.of();

  public boolean isMissing() {
    return command.isEmpty();
  }

  public String name() {
    return command.get(0);
  }

  /** As launch keys. */
  public ObjectNode keys() {
    ObjectNode keys =
        new ObjectMapper()
            .createObjectNode()
            .put(module ? "module" : "program", name())
            .put("debugger", debugger)
            .put("personalityFile", personalityFile)
            .put("runtimeExecutable", runtime)
            .put("justMyCode", !allCode)
            .put("followChildren", !noChildren)
            .put("stdin", stdin)
            .put("checkpointMemoryMb", checkpointMemoryMb)
            .put("logLimitMb", logLimitMb)
            .put("debugFileDirectory", debugFileDirectory)
            .put("schedule", chaos ? "chaos" : null)
            .put("scheduleSeed", seed);
    sourceFileMap.forEach(keys.putObject("sourceFileMap")::put);
    command.stream().skip(1).forEach(keys.putArray("args")::add);
    return keys;
  }
}
