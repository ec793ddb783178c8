package org.urdb.adapter.terminal;

import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.urdb.adapter.session.Settings;
import org.urdb.agent.Engine;
import org.urdb.agent.Personality;
import org.urdb.core.DebugException;

/** Says which debuggers and engines work here, by trying them. */
public final class Doctor {
  private final PrintStream screen;

  private Doctor(PrintStream screen) {
    this.screen = screen;
  }

  /** Returns whether some debugger works with some engine. */
  public static boolean examine(PrintStream screen) {
    Doctor doctor = new Doctor(screen);
    List<Personality> working = new ArrayList<>();
    for (Personality each : Settings.personalities()) {
      Runnable trial = () -> TrialRun.make(each, Settings.USUAL_ENGINE);
      if (doctor.report("debugger " + each.name(), each::diagnose, trial)) {
        working.add(each);
      }
    }
    boolean anyEngine = false;
    for (Engine each : Settings.engines()) {
      Runnable trial =
          () ->
              working.stream()
                  .filter(any -> !each.name().equals(Settings.USUAL_ENGINE))
                  .findFirst()
                  .ifPresent(personality -> TrialRun.make(personality, each.name()));
      anyEngine |= doctor.report("checkpoints " + each.name(), each::diagnose, trial);
    }
    return anyEngine && !working.isEmpty();
  }

  private boolean report(String subject, Supplier<String> diagnosis, Runnable trial) {
    String found = "";
    try {
      found = diagnosis.get();
      trial.run();
      print("ok", subject, found);
      return true;
    } catch (DebugException failure) {
      if (found.isEmpty()) {
        print("missing", subject, failure.getMessage());
      } else {
        print("broken", subject, found + ": " + failure.getMessage());
      }
      return false;
    }
  }

  private void print(String verdict, String subject, String text) {
    screen.printf("%-8s %-18s %s%n", verdict, subject, text);
  }
}
