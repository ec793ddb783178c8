package org.urdb.adapter.recording;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.urdb.agent.SessionFolder;
import org.urdb.agent.recording.Keepsakes;
import org.urdb.core.DebugException;
import org.urdb.live.PastWriter;
import org.urdb.live.Processor;
import org.urdb.live.pack.PackWriter;

/** Writes the pasts of a run's processes, and all that their debuggers need, to one file. */
public final class RecordingWriter {
  /** Checkpoints that only make moves quicker get this part of the time that the run took. */
  private static final int TIME_PER_EXTRA_TIME = 40;

  /** How much of the past is tried in turn, when the disk has no room for all of it. */
  private static final double[] SHARES = {1, 1 / 2.0, 1 / 4.0, 1 / 16.0, 0};

  private final SessionFolder folder;
  private final FileWriting files;
  private final List<RecordedProcess> processes = new ArrayList<>();
  private final List<String> leftOut = new ArrayList<>();

  public RecordingWriter(List<RecordedProcess> all, SessionFolder folder) {
    this.folder = folder;
    files = new FileWriting(all);
    for (RecordedProcess each : all) {
      files
          .codeReplacedFor(each)
          .ifPresentOrElse(
              code ->
                  leftOut.add(
                      "The past of %s is left out: %s was built again during the run."
                          .formatted(each.label(), code)),
              () -> processes.add(each));
    }
    if (processes.isEmpty()) {
      throw new DebugException(("There is no past to write. " + String.join(" ", leftOut)).strip());
    }
  }

  /** Those that go into the recording, in the order by which an {@link Index.Spot} names them. */
  public List<RecordedProcess> processes() {
    return processes;
  }

  /** Returns what the user is to know of the past that is missing. */
  public List<String> write(Path target, Index.Story story, Index.Session session) {
    try {
      return write(target, story, session, processes, new Pages(folder), true);
    } catch (IOException failure) {
      throw Draft.failure(target, failure);
    }
  }

  /** The same, but where there is too little room, with the latest part of the past. */
  public List<String> writeWhatFits(Path target, Index.Story story, Optional<Pages> begun) {
    try {
      Pages pages = begun.isPresent() ? begun.get() : new Pages(folder);
      return write(target, story, Index.Session.NONE, processes, pages, true);
    } catch (IOException failure) {
      for (double share : SHARES) {
        try {
          List<RecordedProcess> shorter =
              processes.stream().map(each -> each.latest(share)).toList();
          return write(target, story, Index.Session.NONE, shorter, new Pages(folder), false);
        } catch (IOException again) {
          failure.addSuppressed(again);
        }
      }
      throw Draft.failure(target, failure);
    }
  }

  private List<String> write(
      Path target,
      Index.Story story,
      Index.Session session,
      List<RecordedProcess> wanted,
      Pages pages,
      boolean withExtras)
      throws IOException {
    List<String> gaps =
        Stream.concat(leftOut.stream(), wanted.stream().flatMap(each -> each.gap().stream()))
            .toList();
    Index.Spot opening = Openings.of(wanted);
    try (Draft draft = new Draft(target, folder)) {
      PackWriter pack = pages.pack;
      draft.takeOutputOf(pack);
      List<Index.File> written = files.writeFiles(pages);
      List<Keepsakes> keepsakes =
          wanted.stream().map(RecordedProcess::keepsakes).distinct().toList();
      List<Index.Debugger> debuggers = new ArrayList<>();
      for (Keepsakes each : keepsakes) {
        debuggers.add(files.writeDebugger(each, pack));
      }
      List<Index.Followed> stored = new ArrayList<>();
      for (RecordedProcess each : wanted) {
        PastWriter past = new PastWriter(pack, pages.images, each.archive(), each.engine());
        boolean opensHere = stored.size() == opening.process();
        past.writeEssentials(opensHere ? opening.moment() : each.archive().last().moment());
        if (withExtras) {
          past.writeOthersFor(each.archive().length().dividedBy(TIME_PER_EXTRA_TIME));
        }
        stored.add(
            new Index.Followed(
                each.identity(),
                keepsakes.indexOf(each.keepsakes()),
                each.debugger().memory(),
                past.finish()));
      }
      draft.publish(
          pack,
          new Index(
              story.with(gaps),
              Processor.features(),
              List.copyOf(files.folders),
              files.links,
              written,
              debuggers,
              stored,
              opening,
              session));
    }
    return gaps;
  }
}
