package org.urdb.personalities.prompt;

import java.time.Duration;
import java.util.function.BooleanSupplier;
import org.urdb.agent.Signals;

/** Interrupts one leap by the description's signal. */
final class Pausing {
  /** A debugger that has not yet left its prompt would not heed the signal. */
  private static final Duration TO_GET_GOING = Duration.ofMillis(100);

  private final PromptStepper.Setting setting;
  private final long pid;
  private BooleanSupplier isDue = Prompt.lateAfter(TO_GET_GOING);
  private boolean hasSignalled;

  Pausing(PromptStepper.Setting setting, long pid) {
    this.setting = setting;
    this.pid = pid;
  }

  /** The debugger has said that it is about to let the program run. Always true. */
  boolean noteStart() {
    isDue = hasSignalled ? isDue : Prompt.lateAfter(TO_GET_GOING);
    return true;
  }

  /** To be called again and again while the pause is wanted. */
  void insist() {
    if (!isDue.getAsBoolean()) {
      return;
    }
    int signal = setting.description.pauseSignal();
    // Many debuggers take a second SIGINT for a wish to abandon the program.
    isDue =
        signal == 0 || signal == Signals.INTERRUPT ? () -> false : Prompt.lateAfter(TO_GET_GOING);
    if (signal == 0) {
      setting.host.notice(
          setting.description.name()
              + " cannot be paused. The program runs on to a breakpoint or its end.");
    } else {
      setting.keeper.signal(pid, signal);
      hasSignalled = true;
    }
  }

  boolean hasSignalled() {
    return hasSignalled;
  }
}
