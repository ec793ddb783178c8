package org.urdb.agent;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * The launch keys that concern engines.
 *
 * @param installation where the engine's own programs are, if not on PATH
 * @param address of this host, for companions on others
 * @param coordinator one that runs already, as host:port
 * @param chaosSeed present if threads are to be scheduled at random
 */
public record EngineOptions(
    long logLimitBytes,
    List<Companion> companions,
    Optional<Path> installation,
    Optional<String> address,
    Optional<String> coordinator,
    OptionalLong chaosSeed) {
  /** With a fair schedule. */
  public EngineOptions(
      long logLimitBytes,
      List<Companion> companions,
      Optional<Path> installation,
      Optional<String> address,
      Optional<String> coordinator) {
    this(logLimitBytes, companions, installation, address, coordinator, OptionalLong.empty());
  }

  /**
   * A process that runs undebugged beside the program, and goes back with it.
   *
   * @param via a command that runs its arguments on another host; empty for this one
   */
  public record Companion(List<String> command, List<String> via) {}
}
