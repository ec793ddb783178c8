package org.urdb.agent;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.urdb.core.DebugException;
import org.urdb.core.ProcessLost;

/** A descendant of the keeper that has connected to us. */
public final class ChildProcess implements AgentProcess {
  private static final int ENOTCONN = 107;

  private final Keeper keeper;
  private final AgentChannel channel;
  private final long pid;
  private final CompletableFuture<Integer> exit;
  private boolean closed;

  ChildProcess(Keeper keeper, AgentChannel channel, long pid, CompletableFuture<Integer> exit) {
    this.keeper = keeper;
    this.channel = channel;
    this.pid = pid;
    this.exit = exit;
  }

  @Override
  public long pid() {
    return pid;
  }

  @Override
  public Reply ask(Command command, Runnable whileWaiting) {
    channel.send(command.toString());
    return channel.receive(whileWaiting, exit::isDone);
  }

  /** The line that a process sends of itself once it has connected. */
  public Reply awaitGreeting() {
    return awaitGreeting(() -> {});
  }

  public Reply awaitGreeting(Runnable whileWaiting) {
    return channel.receive(whileWaiting, exit::isDone);
  }

  @Override
  public ChildProcess fork() {
    long child = ask(new Command("fork")).number();
    if (child == -ENOTCONN) {
      throw new DebugException(
          "The program can no longer reach URDB's working folder, so no checkpoint can be made. A chroot, a mount or a change of user has that effect, as does removing the folder.");
    }
    if (child < 0) {
      throw new DebugException(
          "The system refused another process (error "
              + -child
              + "). Check free memory and `ulimit -u`.");
    }
    return keeper.acceptCopy(child);
  }

  /** Sends a last command, and leaves the process to itself. */
  public void letGo(Command last) {
    try {
      channel.send(last.toString());
    } catch (ProcessLost gone) {
      // Then it needs no telling.
    }
    keeper.hangUp(channel);
    closed = true;
  }

  @Override
  public void cutWaitShort() {
    channel.cutWaitShort();
  }

  @Override
  public boolean isLost() {
    return channel.isHungUp();
  }

  @Override
  public void nudge(Urgency urgency) {
    keeper.nudge(pid, urgency);
  }

  @Override
  public int awaitExit() {
    try {
      return exit.join();
    } catch (CompletionException keeperKilled) {
      throw new ProcessLost();
    }
  }

  @Override
  public void close() {
    if (!closed) {
      keeper.kill(pid);
      keeper.hangUp(channel);
    }
    closed = true;
  }
}
