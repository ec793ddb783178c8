package org.urdb.agent;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.urdb.core.Breakpoint;
import org.urdb.core.Execution;
import org.urdb.core.Filter;
import org.urdb.core.Goal;
import org.urdb.core.Halt;
import org.urdb.core.LiveThread;
import org.urdb.core.Match;
import org.urdb.core.Probes;
import org.urdb.core.ProcessLost;

/** An execution that is a process with the agent in it. */
public final class AgentExecution implements Execution {
  private final AgentProcess process;
  private final Tracer tracer;
  private final boolean real;
  private Halt halt;
  private volatile boolean hurried;
  private String filterInForce = "";
  private Filter lastFilter;
  private long passedOver;
  private String conditionsInForce;

  private AgentExecution(AgentProcess process, Tracer tracer, boolean real) {
    this.process = process;
    this.tracer = tracer;
    this.real = real;
    conditionsInForce = tracer.encodeConditions(List.of()).map(Command::toString).orElse("");
  }

  /** {@code greeting} is the report that a new process makes of its first halt. */
  public static AgentExecution started(AgentProcess real, Reply greeting, Tracer tracer) {
    AgentExecution execution = new AgentExecution(real, tracer, true);
    execution.accept(greeting);
    return execution;
  }

  /** For a process that has come from a checkpoint of this halt. */
  public static AgentExecution restored(
      AgentProcess process, Halt halt, Tracer tracer, boolean real) {
    AgentExecution execution = new AgentExecution(process, tracer, real);
    execution.halt = halt;
    execution.conditionsInForce = "";
    return execution;
  }

  public Tracer tracer() {
    return tracer;
  }

  /** Runs a program that has just been started to its first stop, or its end. */
  public void runToFirstStop(BooleanSupplier interrupted) {
    Goal firstStop =
        new Goal(
            Optional.empty(),
            new Filter(true, Set.of(), 0, 0, List.of(), false),
            Halt.MAIN_THREAD,
            Duration.ZERO,
            Duration.ZERO,
            false,
            interrupted);
    while (halt.cause() == Halt.Cause.SLICE || isOnWayToStop(interrupted)) {
      run(firstStop);
    }
  }

  /** A fork may first halt for what its parent's filter wanted. */
  private boolean isOnWayToStop(BooleanSupplier interrupted) {
    return (halt.cause() == Halt.Cause.MATCH || halt.cause() == Halt.Cause.PAUSE)
        && !halt.is(Halt.Flag.AT_STOP)
        && !interrupted.getAsBoolean();
  }

  public static AgentProcess processOf(Execution execution) {
    return ((AgentExecution) execution).process;
  }

  public boolean isReal() {
    return real;
  }

  public AgentExecution fork() {
    AgentExecution copy = new AgentExecution(process.fork(), tracer, false);
    copy.halt = halt;
    copy.filterInForce = filterInForce;
    return copy;
  }

  @Override
  public Halt halt() {
    return halt;
  }

  @Override
  public Halt run(Goal goal) {
    try {
      use(goal.filter());
      hurried = hurried && goal.interrupted().getAsBoolean();
      Pauser pauser = new Pauser(process, real, goal.interrupted(), () -> hurried);
      Reply reply = process.ask(Halts.run(goal), pauser);
      while (reply.takeQuestionMark()) {
        reply = process.ask(tracer.answer(reply), pauser);
      }
      accept(reply);
      // A process that halts often, as it loads libraries, might never be running when a nudge
      // comes. So such a halt counts as the pause.
      if (hurried && halt.cause() == Halt.Cause.SLICE && goal.interrupted().getAsBoolean()) {
        halt = halt.with(Halt.Cause.PAUSE);
      }
    } catch (ProcessLost lost) {
      if (!real) {
        throw lost;
      }
      halt =
          new Halt(
              Halt.Cause.ENDED,
              Set.of(),
              halt.at(),
              halt.at(),
              0,
              Halt.MAIN_THREAD,
              halt.processorTime(),
              halt.progress(),
              Integer.toString(process.awaitExit()));
    }
    return halt;
  }

  private void accept(Reply reply) {
    Halts.Report report = Halts.read(reply);
    halt = report.halt();
    passedOver = report.passedOver();
    if (report.newCode() && real) {
      long before = tracer.codeVersion();
      tracer.meetNewCode(process);
      filterInForce = "";
      halt = tracer.codeVersion() == before ? halt : halt.with(Halt.Flag.SEAM);
    }
  }

  /** For the real process, the same filter may come to mean more, as code is loaded. */
  void use(Filter filter) {
    if (!real && filter.equals(lastFilter)) {
      return;
    }
    Command command = tracer.encode(filter, process);
    if (!command.toString().equals(filterInForce)) {
      process.ask(command);
      filterInForce = command.toString();
    }
    lastFilter = filter;
  }

  @Override
  public long passedOver() {
    return passedOver;
  }

  @Override
  public Optional<Probes> probes() {
    return Optional.<Probes>of(new AgentProbes(this, process)).filter(any -> tracer.hasProbes());
  }

  @Override
  public Match match(Filter filter) {
    use(filter);
    Reply reply = process.ask(new Command("match"));
    return new Match(
        reply.flag(),
        reply.flag(),
        reply.remainingNumbers().stream().map(Long::intValue).distinct().toList());
  }

  @Override
  public List<Long> calls() {
    return calls(halt.thread());
  }

  @Override
  public List<Long> calls(long thread) {
    return process.ask(new Command("calls").add(thread)).remainingNumbers();
  }

  @Override
  public List<LiveThread> threads() {
    List<LiveThread> threads = new ArrayList<>();
    if (halt.is(Halt.Flag.THREADED)) {
      for (Reply reply = process.ask(new Command("thread-list")); reply.hasMore(); ) {
        threads.add(
            new LiveThread(
                reply.number(),
                reply.text(),
                reply.number(),
                new LiveThread.Birth(
                    reply.number(), reply.number(), reply.number(), reply.number())));
      }
    }
    return threads;
  }

  @Override
  public long firstTickWithoutMatch(Filter filter) {
    use(filter);
    return process.ask(new Command("last-possible").add(filter.thread())).number();
  }

  @Override
  public long fingerprint(boolean thorough) {
    return process.ask(new Command("fingerprint").add(thorough)).number();
  }

  @Override
  public OptionalLong pass() {
    return tracer.countsPasses() ? numberIfAny(new Command("pass")) : OptionalLong.empty();
  }

  private OptionalLong numberIfAny(Command command) {
    Reply reply = process.ask(command);
    return reply.hasMore() ? OptionalLong.of(reply.number()) : OptionalLong.empty();
  }

  @Override
  public void renumber(long tick) {
    process.ask(new Command("renumber").add(tick));
  }

  @Override
  public boolean canScout() {
    return tracer.canScout();
  }

  @Override
  public boolean adoptConditions(List<Breakpoint> breakpoints) {
    Optional<Command> change =
        tracer
            .encodeConditions(breakpoints.stream().filter(Breakpoint::isConditional).toList())
            .filter(command -> !command.toString().equals(conditionsInForce));
    change.ifPresent(
        command -> {
          process.ask(command);
          conditionsInForce = command.toString();
        });
    return change.isPresent();
  }

  @Override
  public long timeOfInput() {
    return process.ask(new Command("time")).number();
  }

  @Override
  public void awaitTime(long time) {
    process.ask(new Command("await-time").add(time));
  }

  @Override
  public OptionalLong tickPastTime() {
    return numberIfAny(new Command("tick-past-time"));
  }

  @Override
  public void hurry() {
    hurried = true;
    process.cutWaitShort();
  }

  @Override
  public boolean isLost() {
    return process.isLost();
  }

  @Override
  public void close() {
    process.close();
  }
}
