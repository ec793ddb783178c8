package org.urdb.adapter.session;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.urdb.adapter.recording.Draft;
import org.urdb.adapter.recording.Index;
import org.urdb.adapter.recording.Openings;
import org.urdb.adapter.recording.Pages;
import org.urdb.adapter.recording.RecordedProcess;
import org.urdb.adapter.recording.Recording;
import org.urdb.adapter.recording.RecordingWriter;
import org.urdb.agent.SessionFolder;
import org.urdb.agent.TracingDebugger;
import org.urdb.agent.recording.Mirror;
import org.urdb.core.DebugException;
import org.urdb.core.FollowedProcess;
import org.urdb.core.Processes;
import org.urdb.core.Timeline;

/** Makes a recording of the processes of a live run, as they stand. */
final class RecordingMaker {
  /** A recording opens with a replay from the checkpoint before, which must not take longer. */
  private static final Duration LONGEST_OPENING = Duration.ofMillis(500);

  private static final String MARK = "saved";

  private final Processes processes;
  private final Settings settings;
  private final SessionFolder folder;
  private final List<FollowedProcess> halted;
  private final List<String> leftOut;

  RecordingMaker(Processes processes, Settings settings, SessionFolder folder) {
    this.processes = processes;
    this.settings = settings;
    this.folder = folder;
    halted = processes.halted();
    leftOut = processes.leftOutNotices();
  }

  /** For the command {@code save}. Returns what to tell the user. */
  String save(Path file, Places places, Breakpoints breakpoints) {
    Draft.check(file);
    List<RecordedProcess> all = withQuickOpening();
    RecordingWriter writer = new RecordingWriter(all, folder);
    List<FollowedProcess> included =
        writer.processes().stream().map(each -> halted.get(all.indexOf(each))).toList();
    List<String> notes = new ArrayList<>(leftOut);
    if (processes.isInPast() && places.markUnlessTaken(MARK)) {
      notes.add("You saved in the past. 'restore " + MARK + "' goes there.");
    }
    Index.Story story =
        story(Index.Story.UNFINISHED, "The debug session was saved at this point.", notes);
    List<String> gaps =
        writer.write(file, story, places.inSession(included, breakpoints.saved(), Mirror.NONE));
    return Stream.of(leftOut, gaps, List.of(Recording.WARNING))
        .flatMap(List::stream)
        .collect(Collectors.joining(" "));
  }

  /** For {@code urdb record}. Returns what is missing from the past. */
  List<String> record(
      Path file, int exitStatus, String ending, List<String> notes, Optional<Pages> begun) {
    List<String> all = Stream.concat(notes.stream(), leftOut.stream()).toList();
    List<String> gaps =
        new RecordingWriter(withQuickOpening(), folder)
            .writeWhatFits(file, story(exitStatus, ending, all), begun);
    return Stream.concat(leftOut.stream(), gaps.stream()).toList();
  }

  private Index.Story story(int exitStatus, String ending, List<String> notes) {
    return new Index.Story(settings.launch().cwd().toString(), exitStatus, ending, notes);
  }

  private List<RecordedProcess> withQuickOpening() {
    List<RecordedProcess> all = allAsRecorded();
    if (all.isEmpty()) {
      return all;
    }
    Index.Spot opening = Openings.of(all);
    if (all.get(opening.process()).archive().replayTo(opening.moment()).compareTo(LONGEST_OPENING)
        < 0) {
      return all;
    }
    try {
      // A visit leaves checkpoints on its way.
      halted.get(opening.process()).timeline().replays().open(opening.moment()).close();
    } catch (DebugException unreachable) {
      // Whoever opens the recording will be told.
    }
    return allAsRecorded();
  }

  private List<RecordedProcess> allAsRecorded() {
    return halted.stream().map(RecordingMaker::asRecorded).toList();
  }

  static RecordedProcess asRecorded(FollowedProcess process) {
    Subject subject = SessionHost.subjectOf(process);
    Timeline timeline = process.timeline();
    return new RecordedProcess(
        subject.identity(),
        (TracingDebugger) subject.debugger(),
        timeline.archive(),
        timeline.engine());
  }
}
