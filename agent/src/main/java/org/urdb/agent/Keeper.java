package org.urdb.agent;

import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ClosedSelectorException;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import org.urdb.core.DebugException;
import org.urdb.core.ProcessLost;

/** Our side of keeper.c, the parent of the program and of all its copies. */
public final class Keeper implements AutoCloseable {
  /** A process that was started, and its exit status: 128 plus the signal, if one killed it. */
  public record Child(long pid, CompletableFuture<Integer> exit) {}

  /**
   * A process that has connected unasked.
   *
   * @param ticket what it was given when it was started, or inherited from its parent
   * @param halt its report of its first halt
   */
  public record Arrival(AgentProcess process, long ticket, Reply halt) {}

  private static final int LAUNCH_FILES = 1024;

  /** Each followed process may be making a copy. */
  private static final int BACKLOG = 256;

  /** Long enough for an editor to open a terminal on a busy machine. */
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  private final SessionFolder folder;
  private final Terminal terminal;

  /** With the pid at the other end, or zero. */
  private final Map<AgentChannel, Long> channels = new ConcurrentHashMap<>();

  /** Copies that have connected while another was awaited. */
  private final Map<Long, ChildProcess> unclaimed = new HashMap<>();

  private final Map<Long, Integer> fatalSignals = new ConcurrentHashMap<>();
  private final ServerSocketChannel listener;
  private final Selector arrivals;
  private volatile AgentChannel channel;
  private volatile CompletableFuture<Child> starting = new CompletableFuture<>();
  private volatile long keepersPid;
  private int startCount;

  public Keeper(SessionFolder folder, Terminal terminal) {
    this.folder = folder;
    this.terminal = terminal;
    try {
      listener = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
      listener.bind(UnixDomainSocketAddress.of(folder.path().resolve("socket")), BACKLOG);
      arrivals = Selector.open();
      listener.configureBlocking(false).register(arrivals, SelectionKey.OP_ACCEPT);
    } catch (IOException failure) {
      throw new DebugException(
          "Cannot open a socket in " + folder.path() + ": " + failure.getMessage(), failure);
    }
  }

  /** Starts the keeper itself, on the terminal. */
  public void open() {
    terminal.start(List.of(folder.binary("urdb-keeper").toString(), folder.path().toString()));
    channel = acceptChannel("URDB's helper urdb-keeper", this::requireKeeper);
    keepersPid = channel.receive().number();
    Threads.start("keeper", this::followChildren);
  }

  private boolean requireKeeper() {
    OptionalInt status = terminal.keepersStatus();
    if (status.isPresent()) {
      throw new DebugException(
          "URDB's helper urdb-keeper ended with status "
              + status.getAsInt()
              + " before it could start the program.");
    }
    return true;
  }

  /** A line is a new child's pid, or that, its exit status and the signal that killed it. */
  private void followChildren() {
    Map<Long, CompletableFuture<Integer>> exits = new HashMap<>();
    try {
      while (true) {
        Reply news = channel.receive();
        long child = news.number();
        if (news.hasMore()) {
          int status = (int) news.number();
          fatalSignals.put(child, (int) news.number());
          exits.remove(child).complete(status);
        } else {
          exits.put(child, new CompletableFuture<>());
          starting.complete(new Child(child, exits.get(child)));
        }
      }
    } catch (ProcessLost keeperGone) {
      starting.completeExceptionally(keeperGone);
      exits.values().forEach(exit -> exit.completeExceptionally(keeperGone));
    }
  }

  /** The program's standard input, unless that is the terminal. */
  public Optional<Path> inputOf(Launch launch) {
    return launch
        .stdin()
        .or(() -> terminal.takesInput() ? Optional.empty() : Optional.of(Path.of("/dev/null")));
  }

  public Child start(Start start) {
    // A file for each, since the child reads it only after the keeper has answered.
    Path file = folder.write("launch-" + startCount++ % LAUNCH_FILES, start.fields());
    return childFor("start " + file.getFileName());
  }

  /** For a copy whose exit status matters. */
  public Child follow(long pid) {
    return childFor(new Command("follow").add(pid).toString());
  }

  private Child childFor(String command) {
    starting = new CompletableFuture<>();
    channel.send(command);
    Child child = Threads.await(starting, PATIENCE).orElseThrow(ProcessLost::new);
    if (child.pid() == 0) {
      throw new DebugException(
          "The system refused another process. Check free memory and `ulimit -u`.");
    }
    return child;
  }

  /** Waits for the next process to connect. Throws {@link ProcessLost} once it is not expected. */
  public ChildProcess accept(CompletableFuture<Integer> exit, BooleanSupplier stillExpected) {
    AgentChannel accepted = acceptChannel("The program, or a copy of it,", stillExpected);
    long process = accepted.receive().number();
    channels.put(accepted, process);
    return new ChildProcess(this, accepted, process, exit);
  }

  /** Several threads may each be waiting for one. */
  public ChildProcess acceptCopy(long copy) {
    synchronized (unclaimed) {
      while (!unclaimed.containsKey(copy)) {
        ChildProcess next =
            accept(new CompletableFuture<>(), () -> ProcessHandle.of(copy).isPresent());
        unclaimed.put(next.pid(), next);
      }
      return unclaimed.remove(copy);
    }
  }

  /** Reads how a process introduces itself. See channel_arrive in channel.c. */
  public Arrival receive(SocketChannel caller) throws IOException {
    AgentChannel line = new AgentChannel(caller);
    channels.put(line, 0L);
    Reply introduction = line.receive();
    ChildProcess process =
        new ChildProcess(this, line, introduction.number(), new CompletableFuture<>());
    return new Arrival(new ArrivedProcess(process, this), introduction.number(), line.receive());
  }

  /** False too for a process in another PID namespace, whose own pid means nothing here. */
  public boolean isAncestorOf(long process) {
    Optional<ProcessHandle> above = ProcessHandle.of(process);
    while (above.isPresent() && above.get().pid() != keepersPid) {
      above = above.get().parent();
    }
    return above.isPresent() && process != keepersPid;
  }

  public static DebugException underAdopter() {
    return new DebugException(
        "One of its ancestors adopts orphans, and would take URDB's checkpoints for its children.");
  }

  /** Whether the keeper is its parent. True too for a process that has gone. */
  boolean isParentOf(long process) {
    return ProcessHandle.of(process)
        .flatMap(ProcessHandle::parent)
        .map(parent -> parent.pid() == keepersPid)
        .orElse(true);
  }

  /** Whether it has any children but our copies. */
  public boolean hasOrphans() {
    return ProcessHandle.of(keepersPid).stream()
        .flatMap(ProcessHandle::children)
        .anyMatch(child -> !channels.containsValue(child.pid()));
  }

  /** Kills the keeper's other children. They are gone before anything more is started. */
  public void killAllBut(Optional<Child> spared) {
    channel.send(new Command("kill-all-but").add(spared.map(Child::pid).orElse(0L)).toString());
  }

  private AgentChannel acceptChannel(String awaited, BooleanSupplier stillExpected) {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    try {
      SocketChannel socket;
      while ((socket = listener.accept()) == null) {
        if (System.nanoTime() > deadline) {
          throw new DebugException(
              awaited + " did not start within " + PATIENCE.toSeconds() + " seconds.");
        }
        if (arrivals.select(ready -> {}, 50) == 0 && !stillExpected.getAsBoolean()) {
          throw new ProcessLost();
        }
      }
      AgentChannel accepted = new AgentChannel(socket);
      channels.put(accepted, 0L);
      return accepted;
    } catch (IOException | ClosedSelectorException closed) {
      throw new ProcessLost();
    }
  }

  public void nudge(long pid, Urgency urgency) {
    channel.send(new Command("nudge").add(pid).add(urgency.code).toString());
  }

  /** Sends SIGTERM. */
  public void terminate(long pid) {
    ProcessHandle.of(pid).filter(any -> isAncestorOf(pid)).ifPresent(ProcessHandle::destroy);
  }

  /** The signal that killed a child which has ended, or zero. */
  public int fatalSignalOf(Child child) {
    return fatalSignals.getOrDefault(child.pid(), 0);
  }

  public void signal(long pid, int signal) {
    tell(new Command("signal").add(pid).add(signal));
  }

  /** The program's processes are to outlive the keeper. */
  public void spareOrphans() {
    tell(new Command("spare-orphans"));
  }

  public void kill(long pid) {
    tell(new Command("kill").add(pid));
  }

  private void tell(Command command) {
    try {
      channel.send(command.toString());
    } catch (ProcessLost keeperGone) {
      // Its children die with it.
    }
  }

  void hangUp(AgentChannel itsChannel) {
    channels.remove(itsChannel);
    itsChannel.close();
  }

  public synchronized void drainOutput() {
    try {
      terminal.drain(text -> channel.send("print " + text));
    } catch (ProcessLost keeperGone) {
      // Then there is no more output.
    }
  }

  /**
   * Ends every process. Any thread may call this, and whoever waits on one gets {@link
   * ProcessLost}.
   */
  @Override
  public void close() {
    channels.keySet().forEach(AgentChannel::close);
    try (listener) {
      arrivals.close();
    } catch (IOException alreadyBroken) {
      // Closing was all that was left to do.
    }
    terminal.close();
  }
}
