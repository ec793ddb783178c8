package org.urdb.dmtcp;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.urdb.agent.ChildProcess;
import org.urdb.agent.Command;
import org.urdb.agent.EngineOptions;
import org.urdb.agent.Keeper;
import org.urdb.agent.Launch;
import org.urdb.agent.SessionFolder;
import org.urdb.agent.Start;
import org.urdb.core.DebugException;
import org.urdb.core.ProcessLost;

/** Runs DMTCP's programs: launches the computation, writes it to disk, kills it and restarts it. */
final class Cluster {
  /** The debugged process of a running computation. */
  record Running(ChildProcess process, CompletableFuture<Integer> exit) {}

  private static final Pattern ERROR =
      Pattern.compile("Error].*?REASON='([^\033]{1,600}?)(?:Backtrace|\033|$)");
  private static final Path NOTHING = Path.of("/dev/null");

  private final Dmtcp dmtcp;
  private final Launch launch;
  private final EngineOptions options;
  private final SessionFolder folder;
  private final Keeper keeper;
  private final Path network;
  private final Path engine;
  private final Path scratch;
  private final Path writing;
  private final List<Group> companions;
  private final Coordinator coordinator;
  private int imageCount;

  Cluster(Dmtcp dmtcp, Launch launch, EngineOptions options, SessionFolder folder, Keeper keeper) {
    this.dmtcp = dmtcp;
    this.launch = launch;
    this.options = options;
    this.folder = folder;
    this.keeper = keeper;
    network = folder.binary("liburdb-network.so");
    engine = folder.binary("liburdb-dmtcp.so");
    scratch = madeFolder(folder.path().resolve("dmtcp"));
    writing = folder.path().resolve(Image.WRITING);
    companions = Group.companionsIn(options);
    coordinator =
        options
            .coordinator()
            .map(named -> Coordinator.join(dmtcp, named))
            .orElseGet(
                () ->
                    Coordinator.start(
                        dmtcp,
                        options.address().orElse(Coordinator.LOOPBACK),
                        network,
                        scratch,
                        keeper));
  }

  Keeper.Child launch(Start program, List<Path> libraries) {
    for (int i = 0; i < companions.size(); i++) {
      launchCompanion(companions.get(i), options.companions().get(i).command());
    }
    String plugins =
        Stream.concat(Stream.of(engine), libraries.stream())
            .map(Path::toString)
            .collect(Collectors.joining(":"));
    if (!companions.isEmpty()) {
      program.with("URDB_COMPANIONS", companions.size());
    }
    return keeper.start(
        launching(program, Group.PROGRAM).withAgent(folder).with("DMTCP_PLUGIN", plugins));
  }

  Keeper.Child launchUndebugged(Start program) {
    return awaitRunning(keeper.start(launching(program, Group.PROGRAM)));
  }

  private Keeper.Child awaitRunning(Keeper.Child program) {
    Polling.until(
        "the program to run under DMTCP", () -> program.exit().isDone() || coordinator.isRunning());
    return program;
  }

  Running connect(Keeper.Child program, BooleanSupplier stillExpected) {
    return new Running(
        keeper.accept(
            program.exit(), () -> !program.exit().isDone() && stillExpected.getAsBoolean()),
        program.exit());
  }

  /** One that had not joined by the first checkpoint would be lost at the first restart. */
  private void launchCompanion(Group group, List<String> command) {
    int before = coordinator.peers();
    Start start = launching(new Start(launch.cwd(), command).with(launch.env()), group);
    Keeper.Child child = keeper.start(group.onItsHost(start, launch, folder).reading(NOTHING));
    Polling.until(
        "the companion " + command.get(0) + " to start",
        () -> child.exit().isDone() || coordinator.peers() > before);
    if (hasFailed(child)) {
      throw new DebugException(
          "companions: " + command.get(0) + " failed as it started." + complaint());
    }
  }

  private Start launching(Start start, Group group) {
    // Those plugins bar checkpoints inside malloc and dlopen, where a program may well crash.
    return inComputation(start, group)
        .under(
            dmtcp.command(
                "launch",
                "--join-coordinator",
                "--no-gzip",
                "--disable-alloc-plugin",
                "--disable-dl-plugin"))
        .with("DMTCP_SKIP_TRUNCATE_FILE_AT_RESTART", 1)
        .preloading(List.of(network));
  }

  private Start inComputation(Start start, Group group) {
    return coordinator
        .joining(start)
        .with(
            Map.of(
                "DMTCP_CHECKPOINT_INTERVAL",
                Optional.empty(),
                "DMTCP_SIGCKPT",
                Optional.empty(),
                "URDB_LISTEN",
                Optional.of(Coordinator.LOOPBACK).filter(any -> Coordinator.isLocal(options))))
        .with("DMTCP_CHECKPOINT_DIR", madeFolder(writing.resolve(group.name())))
        .with("DMTCP_TMPDIR", scratch)
        .with("DMTCP_QUIET", 2)
        .with("JALIB_STDERR_PATH", scratch.resolve("log"));
  }

  Image write(ChildProcess program, boolean real) {
    YoungProcesses.letSettle(program.pid());
    boolean written;
    try {
      written =
          program
              .ask(new Command("write-image"), Polling.deadline("DMTCP to take a checkpoint"))
              .flag();
    } catch (ProcessLost lost) {
      throw new DebugException(
          "DMTCP failed to take a checkpoint. Is the disk of "
              + folder.path()
              + " full?"
              + complaint(),
          lost);
    } catch (DebugException stuck) {
      // All of its threads are held by DMTCP, and nothing will free them.
      kill();
      throw stuck;
    }
    if (!written) {
      throw new DebugException(
          "DMTCP cannot take a checkpoint here, inside one of its own functions.");
    }
    Polling.until("DMTCP to finish a checkpoint", () -> Image.isComplete(writing));
    return keep(real);
  }

  Image writeUndebugged(Keeper.Child program) {
    coordinator.checkpoint();
    Polling.until(
        "DMTCP to take a checkpoint", () -> program.exit().isDone() || Image.isComplete(writing));
    if (!Image.isComplete(writing)) {
      throw new DebugException("DMTCP failed to take a checkpoint." + complaint());
    }
    return keep(true);
  }

  private Image keep(boolean real) {
    Image image = Image.keep(folder, nextImageFolder(), real);
    Stream.concat(Stream.of(Group.PROGRAM), companions.stream())
        .forEach(group -> madeFolder(writing.resolve(group.name())));
    return image;
  }

  Path nextImageFolder() {
    return folder.path().resolve("image-" + ++imageCount);
  }

  /** The past gets terminals that nobody sees, so that nothing is printed twice. */
  Running restart(Image image, boolean real) {
    folder.standInFor(folder.knownPath());
    List<Path> placed = image.putBackFiles(folder);
    scratch.resolve("log").toFile().delete();
    UnaryOperator<Start> inRole = start -> real ? start : start.unseen();
    List<Keeper.Child> others =
        companions.stream()
            .filter(group -> !image.processesOf(group).isEmpty())
            .map(
                group ->
                    keeper.start(
                        inRole.apply(
                            group
                                .onItsHost(restarting(image, group), launch, folder)
                                .reading(NOTHING))))
            .toList();
    Start program = restarting(image, Group.PROGRAM);
    folder.write("role", real ? "real" : "past");
    keeper.inputOf(launch).ifPresent(program::reading);
    try {
      Running running =
          connect(
              keeper.start(inRole.apply(program)),
              () -> others.stream().noneMatch(Cluster::hasFailed));
      running.process().awaitGreeting();
      return running;
    } catch (DebugException failure) {
      kill();
      throw new DebugException("DMTCP cannot restart that checkpoint." + complaint(), failure);
    } finally {
      placed.forEach(Image::remove);
    }
  }

  Keeper.Child restartUndebugged(Image image) {
    List<Path> placed = image.putBackFiles(folder);
    try {
      return awaitRunning(keeper.start(restarting(image, Group.PROGRAM)));
    } finally {
      placed.forEach(Image::remove);
    }
  }

  private Start restarting(Image image, Group group) {
    // DMTCP's checks of the images' owner are needless in a private folder, and stall for root.
    List<String> restart =
        dmtcp.command(
            "restart",
            "--join-coordinator",
            "--no-strict-checking",
            "--ckptdir",
            writing.resolve(group.name()).toString());
    return inComputation(
        new Start(launch.cwd(), image.processesOf(group).stream().map(Path::toString).toList())
            .under(restart),
        group);
  }

  void kill() {
    killOnOtherHosts();
    keeper.killAllBut(coordinator.own());
    if (!Coordinator.isLocal(options)) {
      Polling.until("the computation's processes to end", () -> coordinator.peers() == 0);
    }
  }

  void killOnOtherHosts() {
    if (companions.stream().anyMatch(group -> !group.via().isEmpty())) {
      coordinator.killPeers();
    }
  }

  private static boolean hasFailed(Keeper.Child child) {
    return child.exit().isCompletedExceptionally() || child.exit().getNow(0) != 0;
  }

  /** The first error in DMTCP's log. */
  String complaint() {
    return ERROR
        .matcher(Polling.contents(scratch.resolve("log")))
        .results()
        .findFirst()
        .map(error -> " It says: " + error.group(1).replaceAll("\\s+", " ").strip())
        .orElse("");
  }

  private static Path madeFolder(Path path) {
    try {
      return Files.createDirectories(path);
    } catch (IOException failure) {
      throw new DebugException("Cannot make " + path + ".", failure);
    }
  }
}
