package org.urdb.adapter.compare;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.urdb.adapter.session.DebugSession;
import org.urdb.adapter.session.Move;
import org.urdb.adapter.session.Outcome;
import org.urdb.adapter.session.Settings;
import org.urdb.adapter.session.Unattended;
import org.urdb.core.DebugException;
import org.urdb.core.Landing;
import org.urdb.core.questions.Examinee;

/** A program that has been run to its end or its crash, with nobody looking on. */
final class QuietRun implements Unattended, AutoCloseable {
  /** Enough of what it printed last to tell why it made no stop. */
  private static final int OUTPUT_KEPT = 2000;

  private final DebugSession session = new DebugSession(this);
  private final String name;
  private final List<String> notes = new ArrayList<>();
  private String printed = "";

  private QuietRun(String name) {
    this.name = name;
  }

  static QuietRun toEnd(String name, Settings settings) {
    QuietRun run = new QuietRun(name);
    try {
      run.finish(run.session.launch(settings).make());
      return run;
    } catch (RuntimeException failure) {
      run.close();
      throw failure;
    }
  }

  private void finish(Outcome first) {
    Outcome outcome = first;
    while (outcome instanceof Outcome.Stopped stop && !isOver(stop)) {
      outcome = session.move(Move.CONTINUE).make();
    }
    if (!(outcome instanceof Outcome.Stopped stop) || !session.hasStop()) {
      throw new DebugException((name + " has left no past to compare. " + printed).strip());
    }
    if (stop.landing().reason() == Landing.Reason.FATAL) {
      notes.add(name + " ended with " + stop.text());
    }
    if (!session.answers().hasOneProcess()) {
      notes.add(name + " has several processes, and only the first is compared.");
    } else if (session.inspectors().hasHadThreads()) {
      notes.add(
          "There are threads, which each run schedules in its own way. That alone may make a difference.");
    }
    if (!examinee().replays().isWhole()) {
      throw new DebugException(
          "The start of " + name + "'s run has been forgotten, so it cannot be compared.");
    }
  }

  private static boolean isOver(Outcome.Stopped stop) {
    Landing.Reason reason = stop.landing().reason();
    return reason != Landing.Reason.TEST_FAILED && reason != Landing.Reason.ASKED;
  }

  Examinee examinee() {
    return session.answers().first();
  }

  /** Where a source was, if this run has come from a recording. */
  Path recorded(Path source) {
    return session.sources().mirror.recorded(source);
  }

  List<String> notes() {
    return notes;
  }

  @Override
  public synchronized void showOutput(String text) {
    printed += text;
    printed = printed.substring(Math.max(0, printed.length() - OUTPUT_KEPT));
  }

  @Override
  public boolean interrupted() {
    return false;
  }

  @Override
  public void close() {
    session.end();
  }
}
