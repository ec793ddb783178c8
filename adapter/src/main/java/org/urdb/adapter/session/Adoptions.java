package org.urdb.adapter.session;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.urdb.agent.AgentExecution;
import org.urdb.agent.AgentProcess;
import org.urdb.agent.Command;
import org.urdb.agent.Keeper;
import org.urdb.agent.SessionFolder;
import org.urdb.agent.Start;
import org.urdb.agent.TracingDebugger;
import org.urdb.agent.following.FollowingEngine;
import org.urdb.agent.following.Invocation;
import org.urdb.agent.following.Reception;
import org.urdb.core.Budget;
import org.urdb.core.CheckpointBudget;
import org.urdb.core.CheckpointEngine;
import org.urdb.core.DebugException;
import org.urdb.core.Halt;
import org.urdb.core.ProcessLost;
import org.urdb.core.Timeline;

/** Decides which of a run's processes are debugged, and gives each of those a timeline. */
final class Adoptions implements Reception.Policy {
  /** Each keeps some checkpoints and a log, also after it has ended. */
  static final int MOST_PROCESSES = 100;

  private static final int LONGEST_COMMAND = 80;

  /** As in halt.c: sent in place of a ticket by a process whose ancestor is a subreaper. */
  private static final long UNDER_ADOPTER = -1;

  /**
   * What a process is told to show when it halts for the first time. A fork shows its parent's.
   *
   * @param isLaunch whether it is that of a launched program which is itself the user's code
   */
  private record Ticket(
      TracingDebugger debugger, String command, Instant began, boolean isLaunch) {}

  private final Settings settings;
  private final FollowingEngine engine;
  private final SessionFolder folder;
  private final Debuggers debuggers;
  private final Run.Audience audience;
  private final CheckpointBudget checkpointBudget;
  private final Budget logBudget;
  private final List<Ticket> tickets = new CopyOnWriteArrayList<>();
  private final Set<String> refusals = ConcurrentHashMap.newKeySet();
  private final AtomicInteger adopted = new AtomicInteger();
  private final AtomicInteger followed = new AtomicInteger();
  private final AtomicBoolean hasToldOfLimit = new AtomicBoolean();
  private final CompletableFuture<Long> mainPid;

  Adoptions(
      Settings settings,
      SessionFolder folder,
      Debuggers debuggers,
      Run.Audience audience,
      CompletableFuture<Long> mainPid) {
    this.settings = settings;
    engine = (FollowingEngine) settings.engine();
    this.folder = folder;
    this.debuggers = debuggers;
    this.audience = audience;
    this.mainPid = mainPid;
    checkpointBudget = new CheckpointBudget(settings.limits());
    logBudget = new Budget(settings.engineOptions().logLimitBytes(), 0);
  }

  boolean hasFollowedAny() {
    return followed.get() > 0;
  }

  /** Has the launched program start under its tracer. */
  void equipLaunch(Start start, TracingDebugger debugger, List<String> words) {
    equip(start, new Ticket(debugger, inBrief(words), Instant.now(), true));
  }

  @Override
  public boolean isOfInterest(Invocation invocation) {
    return debuggers.of(invocation, audience.frontEnd()::say).isPresent();
  }

  @Override
  public Optional<Start> claim(Invocation invocation) {
    if (!settings.followChildren() && invocation.pid() != mainPid.join()) {
      return Optional.empty();
    }
    Optional<TracingDebugger> debugger = debuggers.of(invocation, audience.frontEnd()::say);
    Optional<Start> start =
        debugger
            .flatMap(each -> commandFor(invocation, each))
            .filter(any -> hasRoomAfter(followed.get()))
            .map(command -> new Start(invocation.cwd(), command, invocation.environment()));
    start.ifPresent(
        each ->
            equip(
                each,
                new Ticket(debugger.get(), inBrief(invocation.words()), Instant.now(), false)));
    return start;
  }

  private Optional<List<String>> commandFor(Invocation invocation, TracingDebugger debugger) {
    try {
      return debugger.commandFor(invocation);
    } catch (DebugException refused) {
      if (refusals.add(refused.getMessage())) {
        audience
            .frontEnd()
            .say("'" + inBrief(invocation.words()) + "' runs undebugged. " + refused.getMessage());
      }
      return Optional.empty();
    }
  }

  private void equip(Start start, Ticket ticket) {
    ticket.debugger().adjust(start);
    engine.equip(
        start, List.of(folder.binary("liburdb-agent.so"), ticket.debugger().library()), folder);
    start.with("URDB_TICKET", Long.toHexString(issue(ticket)));
    if (ticket.debugger().mayTraceChildren()) {
      start.with("URDB_CHILDREN", "traced");
      audience
          .notices()
          .accept(
              ticket.command().split(" ", 2)[0] + " calls ptrace, so its children run undebugged.");
    } else if (settings.followChildren()) {
      start.with("URDB_CHILDREN", "followed");
    }
  }

  private synchronized int issue(Ticket ticket) {
    tickets.add(ticket);
    return tickets.size() - 1;
  }

  private boolean hasRoomAfter(int count) {
    if (count >= MOST_PROCESSES && !hasToldOfLimit.getAndSet(true)) {
      audience
          .frontEnd()
          .say(
              "URDB follows %d processes in one run. Any further ones run undebugged."
                  .formatted(MOST_PROCESSES));
    }
    return count < MOST_PROCESSES;
  }

  @Override
  public void receive(Keeper.Arrival arrival) {
    AgentProcess process = arrival.process();
    boolean kept = false;
    try {
      if (arrival.ticket() == UNDER_ADOPTER) {
        throw Keeper.underAdopter();
      }
      kept = adopt(arrival, tickets.get((int) arrival.ticket()));
    } catch (ProcessLost gone) {
      // It was killed before it made a stop.
    } catch (DebugException failure) {
      audience
          .frontEnd()
          .say("Process " + process.pid() + " runs undebugged. " + failure.getMessage());
    } finally {
      if (!kept) {
        process.close();
      }
    }
  }

  /** Returns false if it ends without a stop, or is one too many. */
  private boolean adopt(Keeper.Arrival arrival, Ticket ticket) {
    AgentProcess process = arrival.process();
    boolean isMain = process.pid() == mainPid.join();
    boolean isLaunch = isMain && ticket.isLaunch();
    boolean isFirst = isLaunch || (isMain && tickets.size() == 1 && debuggers.names().size() == 1);
    if (!hasRoomAfter(followed.get())) {
      return false;
    }
    TracingDebugger debugger = isLaunch ? ticket.debugger() : ticket.debugger().forProcess(process);
    process.ask(
        new Command("ticket")
            .add(issue(new Ticket(debugger, ticket.command(), ticket.began(), false))));
    CheckpointEngine checkpoints =
        engine.adopt(
            new FollowingEngine.Adoptee(process, adopted.incrementAndGet(), isMain, !isFirst),
            settings.engineOptions(),
            folder,
            logBudget);
    boolean kept = false;
    try {
      Subject subject =
          new Subject(debugger, process.pid(), ticket.command(), isMain, ticket.began());
      kept = follow(arrival, subject, checkpoints, isLaunch);
      return kept;
    } finally {
      if (!kept) {
        checkpoints.discard();
      }
    }
  }

  private boolean follow(
      Keeper.Arrival arrival, Subject subject, CheckpointEngine checkpoints, boolean isLaunch) {
    TracingDebugger debugger = (TracingDebugger) subject.debugger();
    AgentExecution real =
        AgentExecution.started(arrival.process(), arrival.halt(), debugger.tracer());
    real.runToFirstStop(() -> false);
    if (!hasSomethingToShow(real.halt(), isLaunch) || !hasRoomAfter(followed.getAndIncrement())) {
      return false;
    }
    if (real.halt().cause().isEvent()) {
      debugger.whyNoStops().ifPresent(audience.notices());
    }
    audience.add(
        subject, host -> Optional.of(new Timeline(real, checkpoints, checkpointBudget, host)));
    return true;
  }

  /** A launched program with no stop still has its end or its error, if there is nothing else. */
  private boolean hasSomethingToShow(Halt first, boolean isLaunch) {
    boolean ends = first.cause() == Halt.Cause.EXIT;
    return switch (first.cause()) {
      case ENDED -> false;
      case EXIT, FATAL, TROUBLE ->
          isLaunch && (!ends || (first.detail().isEmpty() && !hasFollowedAny()));
      default -> true;
    };
  }

  private static String inBrief(List<String> words) {
    String all =
        words.stream()
            .map(word -> word.startsWith("/") ? word.substring(word.lastIndexOf('/') + 1) : word)
            .collect(Collectors.joining(" "))
            .replaceAll("\\s+", " ");
    return all.length() > LONGEST_COMMAND ? all.substring(0, LONGEST_COMMAND) + "..." : all;
  }
}
