package org.urdb.adapter.terminal;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Path;
import java.time.Duration;
import org.urdb.adapter.session.DebugSession;
import org.urdb.adapter.session.Move;
import org.urdb.adapter.session.Outcome;
import org.urdb.adapter.session.Settings;
import org.urdb.adapter.session.Trip;
import org.urdb.adapter.session.Unattended;
import org.urdb.agent.Personality;
import org.urdb.agent.SessionFolder;
import org.urdb.agent.View;
import org.urdb.core.DebugException;
import org.urdb.core.Landing;

/** Runs a personality's sample to its end and back, and compares the past with what it printed. */
final class TrialRun implements Unattended {
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private final DebugSession session = new DebugSession(this);
  private final long began = System.nanoTime();

  @SuppressWarnings("JdkObsolete") // the terminal's thread writes to it
  private final StringBuffer printed = new StringBuffer();

  private TrialRun() {}

  /** Throws a {@link DebugException} that says what went wrong. */
  static void make(Personality personality, String engine) {
    try (SessionFolder folder = new SessionFolder()) {
      personality
          .unpackSample(folder)
          .ifPresent(sample -> new TrialRun().goThereAndBack(sample, personality.name(), engine));
    }
  }

  private void goThereAndBack(Path sample, String debugger, String engine) {
    Settings settings =
        Settings.parse(
            new ObjectMapper()
                .createObjectNode()
                .put("program", sample.toString())
                .put("cwd", sample.getParent().toString())
                .put("debugger", debugger)
                .put("checkpoints", engine));
    try {
      expect(session.launch(settings), Landing.Reason.EXIT, "run to its end");
      expect(session.move(Move.REVERSE_STEP), Landing.Reason.STEP, "go back");
      View view = session.inspectors().current().view();
      String frame = session.inspectors().current().innermostFrame().handle();
      if (view.scopes(frame).stream()
          .flatMap(scope -> view.namedChildren(scope.handle()).stream())
          .noneMatch(variable -> printed.toString().lines().anyMatch(variable.text()::equals))) {
        throw failure("show in its past the value that it printed");
      }
    } finally {
      session.end();
    }
  }

  private void expect(Trip trip, Landing.Reason reason, String task) {
    if (!(trip.make() instanceof Outcome.Stopped stop && stop.landing().reason() == reason)) {
      throw failure(task);
    }
  }

  private DebugException failure(String task) {
    return new DebugException(
        ("a tiny program did not " + task + ". " + printed).replaceAll("\\s+", " ").strip());
  }

  @Override
  public void showOutput(String text) {
    printed.append(text);
  }

  @Override
  public boolean interrupted() {
    return System.nanoTime() - began > PATIENCE.toNanos();
  }
}
