package org.urdb.personalities.prompt;

import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.urdb.core.DebugException;
import org.urdb.core.Unknowable;
import org.urdb.core.commands.Astray;
import org.urdb.core.commands.CommandExecution;
import org.urdb.core.commands.Stepper;
import org.urdb.personalities.Helper;
import org.urdb.personalities.Outside;

/**
 * Types a description's commands for looking at one stop, each in the process that it may touch.
 */
final class Looks implements AutoCloseable {
  private final PromptStepper.Setting setting;
  private final CommandExecution execution;

  /** For all commands that only read. Null until there has been one. */
  private Stepper reader;

  /** What those since {@link #takeOutside} have wanted of the world. */
  private Outside outside = Outside.UNTOUCHED;

  Looks(PromptStepper.Setting setting, CommandExecution execution) {
    this.setting = setting;
    this.execution = execution;
  }

  /** Throws a {@link DebugException} if the helper says that it fails. */
  List<Fact> ask(Key key, Map<String, ?> fillings, Helper.Effect effect) {
    String command = setting.description.command(key, fillings);
    List<Fact> facts =
        switch (effect) {
          case READS -> read(command);
          case RUNS_CODE -> {
            try (Stepper copy = execution.fork()) {
              yield inCopy(copy, command);
            }
          }
          case EDITS -> edit(command);
        };
    Fact.first(facts, "unknown")
        .ifPresent(
            why -> {
              throw new Unknowable(why.text(0));
            });
    PromptStepper.failureIn(facts)
        .ifPresent(
            why -> {
              throw new Failure(why);
            });
    return facts;
  }

  /** The user's expression has failed, and not the debugger. */
  static final class Failure extends DebugException {
    private static final long serialVersionUID = 1;

    Failure(String why) {
      super(why);
    }
  }

  private List<Fact> read(String command) {
    if (reader == null) {
      reader = execution.fork();
    }
    try {
      return inCopy(reader, command);
    } catch (DebugException spoilt) {
      close();
      throw spoilt;
    }
  }

  private List<Fact> inCopy(Stepper copy, String command) {
    Conversation conversation = ((PromptStepper) copy).conversation;
    BooleanSupplier late = Prompt.lateAfter(Helper.PATIENCE);
    try {
      List<Fact> facts =
          conversation.ask(
              command,
              () -> {
                if (late.getAsBoolean()) {
                  throw new Unknowable("The evaluation took too long, and was abandoned.");
                }
                return false;
              });
      outside = outside.orGraver(conversation.process.outside());
      return facts;
    } catch (Astray ended) {
      throw new Failure("That would end the program. Nothing was changed.");
    }
  }

  private List<Fact> edit(String command) {
    close();
    return execution.edit(process -> edit((PromptStepper) process, command));
  }

  private List<Fact> edit(PromptStepper process, String command) {
    if (!process.conversation.process.isCopy()) {
      return process.conversation.ask(command, process::attend);
    }
    try {
      return inCopy(process, command);
    } catch (DebugException spoilt) {
      process.close();
      throw spoilt;
    }
  }

  Outside takeOutside() {
    Outside taken = outside;
    outside = Outside.UNTOUCHED;
    return taken;
  }

  @Override
  public void close() {
    if (reader != null) {
      reader.close();
      reader = null;
    }
  }
}
