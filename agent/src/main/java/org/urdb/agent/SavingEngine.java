package org.urdb.agent;

import java.util.function.Consumer;

/** An engine whose checkpoints each hold all processes of the program, and can be stored. */
public interface SavingEngine extends Engine {
  /** {@code notices} takes what the user should be told. */
  Computation open(
      Launch launch,
      EngineOptions options,
      SessionFolder folder,
      Keeper keeper,
      Consumer<String> notices);
}
