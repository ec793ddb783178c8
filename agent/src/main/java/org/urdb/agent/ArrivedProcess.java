package org.urdb.agent;

/**
 * A real process that the program started, and that has connected by itself. Its timeline may end
 * long before it does.
 */
record ArrivedProcess(ChildProcess line, Keeper keeper) implements AgentProcess {
  @Override
  public long pid() {
    return line.pid();
  }

  @Override
  public Reply ask(Command command, Runnable whileWaiting) {
    return line.ask(command, whileWaiting);
  }

  @Override
  public AgentProcess fork() {
    ChildProcess copy = line.fork();
    if (!keeper.isParentOf(copy.pid())) {
      copy.close();
      throw Keeper.underAdopter();
    }
    return copy;
  }

  @Override
  public void nudge(Urgency urgency) {
    line.nudge(urgency);
  }

  @Override
  public void cutWaitShort() {
    line.cutWaitShort();
  }

  @Override
  public boolean isLost() {
    return line.isLost();
  }

  /** Only its parent learns its status. */
  @Override
  public int awaitExit() {
    return 0;
  }

  /** It runs on undebugged, if it still runs. */
  @Override
  public void close() {
    line.letGo(new Command("let-go"));
  }
}
