package org.urdb.agent;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What the user asked to debug. All paths are absolute.
 *
 * @param env additions to the environment; an empty value removes a variable
 * @param runtime the interpreter or debugger to use, as a path or a name on PATH
 * @param sourceFileMap by a folder that the debug information names, where that is here
 * @param debugFileDirectory where to look for debug information that is kept apart
 */
public record Launch(
    Optional<Path> program,
    Optional<String> module,
    List<String> args,
    Path cwd,
    Map<String, Optional<String>> env,
    Optional<String> runtime,
    boolean justMyCode,
    Optional<Path> stdin,
    Map<String, Path> sourceFileMap,
    Optional<Path> debugFileDirectory) {

  public Launch(
      Optional<Path> program,
      Optional<String> module,
      List<String> args,
      Path cwd,
      Map<String, Optional<String>> env,
      Optional<String> runtime,
      boolean justMyCode,
      Optional<Path> stdin) {
    this(program, module, args, cwd, env, runtime, justMyCode, stdin, Map.of(), Optional.empty());
  }

  public Launch withProgram(Optional<Path> other) {
    return new Launch(
        other,
        Optional.empty(),
        List.of(),
        cwd,
        env,
        runtime,
        justMyCode,
        stdin,
        sourceFileMap,
        debugFileDirectory);
  }

  public Launch withArgs(List<String> other) {
    return new Launch(
        program,
        module,
        other,
        cwd,
        env,
        runtime,
        justMyCode,
        stdin,
        sourceFileMap,
        debugFileDirectory);
  }

  public Launch withRuntime(Optional<String> other) {
    return new Launch(
        program,
        module,
        args,
        cwd,
        env,
        other,
        justMyCode,
        stdin,
        sourceFileMap,
        debugFileDirectory);
  }

  /** The value that the program will see for an environment variable. */
  public Optional<String> variable(String name) {
    return env.getOrDefault(name, Optional.ofNullable(System.getenv(name)));
  }
}
