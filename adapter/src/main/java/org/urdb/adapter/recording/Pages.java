package org.urdb.adapter.recording;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.urdb.agent.AgentExecution;
import org.urdb.agent.SessionFolder;
import org.urdb.agent.Threads;
import org.urdb.agent.recording.KeptFiles;
import org.urdb.core.DebugException;
import org.urdb.core.Execution;
import org.urdb.live.images.ImageWriter;
import org.urdb.live.pack.Extent;
import org.urdb.live.pack.PackWriter;

/** The pages of a recording that is being made. A file is put there once. */
public final class Pages {
  final PackWriter pack = new PackWriter();
  final ImageWriter images;
  private final Map<List<Object>, Index.File> files = new HashMap<>();

  Pages(SessionFolder folder) throws IOException {
    images = new ImageWriter(pack, folder);
  }

  /**
   * Most of a recording is code that was there at the first stop, so another core can compress that
   * while the program runs. The result is empty if that has failed.
   */
  public static CompletableFuture<Optional<Pages>> ahead(
      RecordedProcess first, SessionFolder folder) {
    return CompletableFuture.supplyAsync(
        () -> {
          try (Execution copy = first.copyAtFirstStop()) {
            Pages pages = new Pages(folder);
            for (KeptFiles.File file : first.keepsakes().files(first::copyAtFirstStop).files()) {
              pages.add(file);
            }
            pages.images.write(AgentExecution.processOf(copy));
            return Optional.of(pages);
          } catch (IOException | DebugException failure) {
            return Optional.empty();
          }
        },
        work -> Threads.start("recording ahead", work));
  }

  Index.File add(KeptFiles.File file) throws IOException {
    List<Object> version = file.version();
    if (!files.containsKey(version)) {
      Extent contents = pack.add(file.contents());
      images.noteFile(file.path(), file.inode(), contents);
      files.put(
          version, new Index.File(file.path().toString(), contents, file.modified().toString()));
    }
    return files.get(version);
  }
}
