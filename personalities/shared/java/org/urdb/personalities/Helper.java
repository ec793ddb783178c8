package org.urdb.personalities;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;

/** A personality's helper, which answers requests about one halted execution in JSON. */
public interface Helper extends AutoCloseable {
  /** What a request may do to the process that answers it. */
  enum Effect {
    /** It only reads, so one copy can answer many. */
    READS,
    /** It runs the user's code, so it needs a copy of its own. */
    RUNS_CODE,
    /** It is meant to change the execution. */
    EDITS
  }

  /** After this long, an evaluation is interrupted. */
  Duration PATIENCE = Duration.ofSeconds(3);

  /**
   * The reply has a {@code result} or an {@code error}. It may have {@code output}, and a note from
   * {@link Outside}.
   */
  JsonNode ask(ObjectNode request, Effect effect);

  @Override
  void close();
}
