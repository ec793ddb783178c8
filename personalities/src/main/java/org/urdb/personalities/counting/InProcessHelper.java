package org.urdb.personalities.counting;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.urdb.agent.AgentExecution;
import org.urdb.agent.AgentProcess;
import org.urdb.agent.Command;
import org.urdb.agent.Reply;
import org.urdb.core.DebugException;
import org.urdb.core.Execution;
import org.urdb.core.Halt;
import org.urdb.core.ProcessLost;
import org.urdb.core.WouldWait;
import org.urdb.personalities.Helper;
import org.urdb.personalities.Json;
import org.urdb.personalities.Outside;
import org.urdb.personalities.Overdue;

/** Asks a helper inside the interpreter. Even reading allocates, so all but edits go to a copy. */
final class InProcessHelper implements Helper {
  private final AgentProcess subject;
  private final long haltedThread;
  private final boolean atPresent;
  private final boolean hasStillThreads;
  private AgentProcess reader;

  InProcessHelper(Execution execution) {
    subject = AgentExecution.processOf(execution);
    haltedThread = execution.halt().thread();
    atPresent = ((AgentExecution) execution).isReal();
    hasStillThreads = execution.halt().is(Halt.Flag.THREADED);
  }

  @Override
  public JsonNode ask(ObjectNode request, Effect effect) {
    Command command =
        new Command("inspect").add(Json.write(request.put("haltedThread", haltedThread)));
    if (effect == Effect.EDITS) {
      close();
      refuseIfItWouldWait(command);
      return parse(subject.ask(command, new Overdue(subject, false)));
    }
    if (effect == Effect.RUNS_CODE) {
      try (AgentProcess copy = subject.fork()) {
        return askCopy(copy, command);
      }
    }
    reader = reader == null ? subject.fork() : reader;
    try {
      return askCopy(reader, command);
    } catch (DebugException failure) {
      close();
      throw failure;
    }
  }

  /** Nothing could end that wait, so the edit is tried in a copy first. */
  private void refuseIfItWouldWait(Command edit) {
    if (!hasStillThreads) {
      return;
    }
    try (AgentProcess copy = subject.fork()) {
      copy.ask(edit, new Overdue(copy, true));
    } catch (WouldWait refusal) {
      throw refusal;
    } catch (DebugException otherFailure) {
      // A copy cannot do all that the program can.
    }
  }

  private JsonNode parse(Reply reply) {
    JsonNode answer = Json.parse(reply.text());
    Outside.from(reply).noteIn(answer, atPresent);
    return answer;
  }

  private JsonNode askCopy(AgentProcess copy, Command command) {
    try {
      return parse(copy.ask(command, new Overdue(copy, true)));
    } catch (ProcessLost lost) {
      throw new DebugException(
          "The evaluation crashed or ended its copy of the program. The program is unharmed.",
          lost);
    }
  }

  @Override
  public void close() {
    if (reader != null) {
      reader.close();
      reader = null;
    }
  }
}
