package org.urdb.adapter.session;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.urdb.agent.FileVersion;
import org.urdb.agent.View;

/**
 * The user sees a file as it is now, and a process runs it as it was. This says where they part.
 */
final class EditedSources {
  private List<String> atLastStop = List.of();

  /** The warnings for a stop with these frames, but for those that the last stop had too. */
  List<String> warningsAt(List<View.Frame> frames, Subject subject) {
    List<String> earlier = atLastStop;
    atLastStop =
        frames.stream()
            .map(View.Frame::path)
            .filter(path -> !path.isEmpty())
            .distinct()
            .map(path -> FileVersion.of(Path.of(path)))
            .filter(file -> wasWrittenAfter(file, subject.began()))
            .map(
                file ->
                    "%s has been changed since %s began, so the lines shown may not be those that ran."
                        .formatted(
                            file.path().getFileName(),
                            subject.isMain() ? "the program" : subject.label()))
            .toList();
    return atLastStop.stream().filter(each -> !earlier.contains(each)).toList();
  }

  static boolean isEdited(String path, Subject subject) {
    return wasWrittenAfter(FileVersion.of(Path.of(path)), subject.began());
  }

  /** A date in the future is by another machine's clock, and says nothing. */
  private static boolean wasWrittenAfter(FileVersion file, Instant time) {
    return file.modified().isAfter(time) && !file.modified().isAfter(Instant.now());
  }
}
