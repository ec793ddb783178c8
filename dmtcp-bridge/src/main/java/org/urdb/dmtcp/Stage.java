package org.urdb.dmtcp;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.urdb.agent.ChildProcess;
import org.urdb.agent.Keeper;
import org.urdb.agent.Start;
import org.urdb.core.ProcessLost;

/**
 * Only one computation can run at a time, since it holds ports and locks. So of all the processes
 * that the timeline holds, one is awake, and the others sleep in images until they are next asked.
 */
final class Stage {
  private static final int SEGMENTATION_FAULT = 128 + 11;

  private final Cluster cluster;
  private final Consumer<String> notices;
  private final CompletableFuture<Integer> exit = new CompletableFuture<>();
  private volatile Cluster.Running running;
  private Role awake;
  private boolean hasGoneBack;
  private String lastComplaint = "";

  /** One execution of the timeline: awake as a running process, or asleep in an image. */
  static final class Role {
    final boolean real;

    /** Holds its state, unless it is awake and has moved on. */
    private Image image;

    Role(boolean real, Optional<Image> image) {
      this.real = real;
      this.image = image.map(Image::hold).orElse(null);
    }

    /** Whether its state is one that the real run had. */
    boolean isOriginal() {
      return real || (image != null && image.isOriginal());
    }

    void movesOn() {
      if (image != null) {
        image.release();
      }
      image = null;
    }
  }

  Stage(Cluster cluster, Consumer<String> notices) {
    this.cluster = cluster;
    this.notices = notices;
  }

  Cluster cluster() {
    return cluster;
  }

  CompletableFuture<Integer> exit() {
    return exit;
  }

  ChildProcess launch(Role real, Start program, List<Path> libraries) {
    Keeper.Child child = cluster.launch(program, libraries);
    try {
      enter(real, cluster.connect(child, () -> true));
    } catch (ProcessLost endedAtOnce) {
      follow(child.exit().thenApply(this::explainCrash), () -> true);
      throw endedAtOnce;
    }
    return running.process();
  }

  private int explainCrash(int status) {
    if (status == SEGMENTATION_FAULT) {
      notices.accept(
          "The program crashed under DMTCP as it was being loaded. That happens with"
              + " AddressSanitizer, and with a library that starts threads then, as OpenBLAS does"
              + " unless OPENBLAS_NUM_THREADS is 1. The live engine runs both.");
    }
    return status;
  }

  /** Its process, if it is awake. */
  Optional<ChildProcess> processOf(Role role) {
    return role == awake ? Optional.of(running.process()) : Optional.empty();
  }

  ChildProcess wake(Role role) {
    if (awake != null
        && !awake.real
        && !role.real
        && role.image != null
        && awake.image == role.image) {
      awake = role;
      return running.process();
    }
    if (awake != null) {
      latestImageOf(awake);
      stop();
    }
    if (role.image == null) {
      throw new ProcessLost();
    }
    enter(role, cluster.restart(role.image, role.real));
    if (!role.real && !hasGoneBack) {
      hasGoneBack = true;
      notices.accept(
          "DMTCP goes back by running the program again from a checkpoint. Clocks, races and the"
              + " network may differ there, and companions act again.");
    }
    return running.process();
  }

  Image imageOf(Role role) {
    if (role.image == null) {
      role.image = cluster.write(processOf(role).orElseThrow(ProcessLost::new), role.real).hold();
      Optional.of(cluster.complaint())
          .filter(said -> !said.isEmpty() && !said.equals(lastComplaint))
          .ifPresent(
              said -> {
                lastComplaint = said;
                notices.accept("DMTCP has ended a child or a companion." + said);
              });
    }
    return role.image;
  }

  /** While the real program stands still, its companions go on, and that work must not be lost. */
  Image latestImageOf(Role role) {
    if (role == awake && role.real && role.image != null && role.image.processes().size() > 1) {
      role.movesOn();
    }
    return imageOf(role);
  }

  void leave(Role role) {
    role.movesOn();
    if (role == awake) {
      try {
        stop();
      } catch (ProcessLost keeperGone) {
        // Its children die with it.
      }
    }
  }

  private void enter(Role role, Cluster.Running started) {
    awake = role;
    running = started;
    if (role.real) {
      follow(started.exit(), () -> started.equals(running));
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The outcome goes to `exit`.
  private void follow(CompletableFuture<Integer> status, BooleanSupplier stillReal) {
    status.whenComplete(
        (code, failure) -> {
          if (failure != null) {
            exit.completeExceptionally(failure);
          } else if (stillReal.getAsBoolean()) {
            exit.complete(code);
          }
        });
  }

  private void stop() {
    ChildProcess process = running.process();
    awake = null;
    running = null;
    cluster.kill();
    process.close();
  }
}
