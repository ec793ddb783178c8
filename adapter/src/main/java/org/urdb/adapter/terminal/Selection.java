package org.urdb.adapter.terminal;

import java.util.List;
import org.urdb.adapter.commands.SourceFiles;
import org.urdb.adapter.session.DebugSession;
import org.urdb.adapter.session.Inspector;
import org.urdb.agent.View;
import org.urdb.core.DebugException;

/** The thread and the frame that the user's commands are about. */
final class Selection {
  final SourceFiles files;
  private final DebugSession session;
  private long thread;
  private int level;

  Selection(DebugSession session) {
    this.session = session;
    files = new SourceFiles(session, this::frame);
  }

  /** With its innermost frame. */
  void selectThread(long wanted) {
    session.inspectors().ofThread(wanted).requireThread(wanted);
    thread = wanted;
    level = 0;
  }

  void selectFrame(int wanted) {
    if (wanted < 0 || wanted >= frames().size()) {
      throw new DebugException("There is no such frame.");
    }
    level = wanted;
  }

  long thread() {
    return thread;
  }

  int level() {
    return level;
  }

  View.Frame frame() {
    return frames().get(level);
  }

  List<View.Frame> frames() {
    return inspector().frames(thread);
  }

  Inspector inspector() {
    return session.inspectors().ofThread(thread);
  }

  View view() {
    return inspector().view();
  }

  /** Whether gdb explains the values, so that its own commands can be passed on. */
  boolean isCompiled() {
    return view().machine().isPresent();
  }
}
