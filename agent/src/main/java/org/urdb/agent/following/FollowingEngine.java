package org.urdb.agent.following;

import java.nio.file.Path;
import java.util.List;
import org.urdb.agent.AgentProcess;
import org.urdb.agent.Engine;
import org.urdb.agent.EngineOptions;
import org.urdb.agent.SessionFolder;
import org.urdb.agent.Start;
import org.urdb.core.Budget;
import org.urdb.core.CheckpointEngine;

/** An engine that gives each process a past of its own, and so can follow forks and execs. */
public interface FollowingEngine extends Engine {
  /**
   * A process that has come to its first halt.
   *
   * @param number no other process of the run has it
   * @param isMain whether it is the one that the keeper started
   * @param othersMayHaveRun whether other processes of the program may have run before it
   */
  record Adoptee(AgentProcess process, int number, boolean isMain, boolean othersMayHaveRun) {}

  /** Adds the engine to a program. The libraries are the agent and the tracer. */
  void equip(Start program, List<Path> libraries, SessionFolder folder);

  /** Starts to keep the past of a process. All of a run share {@code logBudget}. */
  CheckpointEngine adopt(
      Adoptee adoptee, EngineOptions options, SessionFolder folder, Budget logBudget);
}
