package org.urdb.dmtcp;

import java.util.Optional;
import java.util.function.Consumer;
import org.urdb.agent.Computation;
import org.urdb.agent.EngineOptions;
import org.urdb.agent.Keeper;
import org.urdb.agent.Launch;
import org.urdb.agent.Rewindable;
import org.urdb.agent.SavingEngine;
import org.urdb.agent.SessionFolder;
import org.urdb.agent.Start;
import org.urdb.core.DebugException;

/** The engine for processes and hosts: a checkpoint is DMTCP's images of them all. */
public final class DmtcpEngine implements SavingEngine {
  @Override
  public String name() {
    return "dmtcp";
  }

  @Override
  public String diagnose() {
    return Dmtcp.require(Optional.empty(), Optional.ofNullable(System.getenv("PATH"))).toString();
  }

  @Override
  public void check(Launch launch, EngineOptions options) {
    if (options.chaosSeed().isPresent()) {
      throw new DebugException(
          "schedule: under DMTCP threads run freely. Chaos needs the live engine.");
    }
    Dmtcp.require(options.installation(), launch.variable("PATH"));
    Coordinator.check(options);
    options
        .companions()
        .forEach(each -> Group.find(each.via().isEmpty() ? each.command() : each.via(), launch));
  }

  @Override
  public Computation open(
      Launch launch,
      EngineOptions options,
      SessionFolder folder,
      Keeper keeper,
      Consumer<String> notices) {
    return new DmtcpComputation(
        new Stage(cluster(launch, options, folder, keeper), notices), new Differences(notices));
  }

  @Override
  public Rewindable rewindable(
      Start program, Launch launch, EngineOptions options, SessionFolder folder, Keeper keeper) {
    return new RewindingImages(cluster(launch, options, folder, keeper), program);
  }

  private static Cluster cluster(
      Launch launch, EngineOptions options, SessionFolder folder, Keeper keeper) {
    return new Cluster(
        Dmtcp.require(options.installation(), launch.variable("PATH")),
        launch,
        options,
        folder,
        keeper);
  }
}
