package org.urdb.personalities.gdb;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.urdb.agent.Launch;
import org.urdb.core.DebugException;
import org.urdb.personalities.gdb.binary.DebugFiles;
import org.urdb.personalities.gdb.binary.ElfFile;
import org.urdb.personalities.gdb.binary.Plan;
import org.urdb.personalities.gdb.binary.SourceFinder;
import org.urdb.personalities.gdb.binary.StopRules;

/** Makes the plans of a launch's executable and libraries, from their files. */
final class Planner {
  private final Launch launch;
  private final DebugFiles debugFiles;
  private final SourceFinder sources;

  Planner(Launch launch, DebugFiles debugFiles, SourceFinder sources) {
    this.launch = launch;
    this.debugFiles = debugFiles;
    this.sources = sources;
  }

  /** It has no sites if it only hosts the user's libraries. */
  Plan executable(StopRules rules) {
    Path program = launch.program().orElseThrow();
    ElfFile elf = debugFiles.open(program);
    if (!elf.isDynamicallyLinked()) {
      throw new DebugException(
          program + " is statically linked, or is not a program. Link it without -static.");
    }
    Plan plan = new Plan(elf, sources, this::makesStops, rules);
    if (plan.sites().isEmpty() && !elf.mayLoadOtherCode()) {
      throw new DebugException(whyNoStops(plan));
    }
    return plan;
  }

  String whyNoStops(Plan executable) {
    Path program = launch.program().orElseThrow();
    if (!executable.elf().hasLineTable()) {
      return program
          + " has no debug symbols. Build it with -g and do not strip it, or name their folder in"
          + " debugFileDirectory.";
    }
    return "None of the source files of %s was found%s. Say where they are in sourceFileMap."
        .formatted(
            program,
            executable.sources().stream().findFirst().map(file -> ", such as " + file).orElse(""));
  }

  /** Nothing if it makes no stops. */
  Optional<Plan> library(Path file, StopRules rules) {
    try {
      return Optional.of(isSkipped(file) ? ElfFile.open(file) : debugFiles.open(file))
          .filter(ElfFile::hasLineTable)
          .map(elf -> new Plan(elf, sources, this::makesStops, rules))
          .filter(plan -> !plan.sites().isEmpty());
    } catch (DebugException unreadable) {
      // Like the vDSO, it is then code without source.
      return Optional.empty();
    }
  }

  /** As {@code is_own} in gdb_frames.py. */
  private boolean makesStops(Path source) {
    return Files.isRegularFile(source) && !isSkipped(source);
  }

  private boolean isSkipped(Path file) {
    return launch.justMyCode() && file.toString().matches("(?s)/usr/(local/)?(include|lib)/.*");
  }
}
