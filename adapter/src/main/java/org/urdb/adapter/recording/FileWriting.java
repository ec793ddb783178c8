package org.urdb.adapter.recording;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.urdb.agent.recording.Keepsakes;
import org.urdb.agent.recording.KeptFiles;
import org.urdb.live.pack.PackWriter;

/** Puts the files that the debuggers need in a pack. A recording has one file for each path. */
final class FileWriting {
  private final Map<Path, KeptFiles.File> files = new LinkedHashMap<>();
  private final Map<Keepsakes, KeptFiles> byDebugger = new LinkedHashMap<>();
  final Set<String> folders = new LinkedHashSet<>();
  final Map<String, String> links = new LinkedHashMap<>();

  /** Where two have kept other versions of a file, the later one stays. */
  FileWriting(List<RecordedProcess> processes) {
    for (RecordedProcess process : processes) {
      if (byDebugger.containsKey(process.keepsakes())) {
        continue;
      }
      KeptFiles kept = process.keepsakes().files(process::copyAtFirstStop);
      byDebugger.put(process.keepsakes(), kept);
      for (KeptFiles.File file : kept.files()) {
        files.merge(
            file.path(),
            file,
            (one, other) -> one.modified().isAfter(other.modified()) ? one : other);
      }
      kept.folders().forEach(folder -> folders.add(folder.toString()));
      kept.links().forEach((link, target) -> links.put(link.toString(), target.toString()));
    }
  }

  /** Code of this process whose place another build has taken. It cannot be explained without. */
  Optional<Path> codeReplacedFor(RecordedProcess process) {
    KeptFiles kept = byDebugger.get(process.keepsakes());
    Instant began = Instant.parse(process.identity().began());
    Predicate<KeptFiles.File> isLaterThanItsOwn =
        file ->
            kept.wasRebuilt(file.path())
                && file.modified().isAfter(began)
                && process.debugger().code().contains(file.path());
    return kept.files().stream()
        .filter(each -> each.inode() != 0)
        .filter(
            each ->
                !each.version().equals(files.get(each.path()).version())
                    || isLaterThanItsOwn.test(each))
        .map(KeptFiles.File::path)
        .findFirst();
  }

  List<Index.File> writeFiles(Pages pages) throws IOException {
    List<Index.File> written = new ArrayList<>();
    for (KeptFiles.File file : files.values()) {
      written.add(pages.add(file));
    }
    return written;
  }

  Index.Debugger writeDebugger(Keepsakes keepsakes, PackWriter pack) throws IOException {
    return new Index.Debugger(
        keepsakes.personality(),
        pack.add(keepsakes.memory().getBytes(UTF_8)),
        byDebugger.get(keepsakes).files().stream()
            .filter(KeptFiles.File::isSource)
            .map(each -> each.path().toString())
            .toList());
  }
}
