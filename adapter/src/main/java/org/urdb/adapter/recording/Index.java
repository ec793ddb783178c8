package org.urdb.adapter.recording;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.urdb.core.Moment;
import org.urdb.live.StoredPast;
import org.urdb.live.pack.Extent;
import org.urdb.live.pack.PackReader;

/**
 * What a recording is made of. It is stored as JSON, under these names, so they are part of the
 * format, which docs/recordings.md describes. All paths are those of the recorded machine.
 *
 * @param processor the features that the recorded one had
 * @param links each symbolic link, with the real path that it leads to
 * @param opening where the recording opens
 */
public record Index(
    Story story,
    List<String> processor,
    List<String> folders,
    Map<String, String> links,
    List<File> files,
    List<Debugger> debuggers,
    List<Followed> processes,
    Spot opening,
    Session session) {

  /**
   * What the user is told of the run.
   *
   * @param exitStatus {@link #UNFINISHED} if the program had not ended
   * @param ending how the run ended, in words
   * @param notes what else the user is to be told
   */
  public record Story(String cwd, int exitStatus, String ending, List<String> notes) {
    public static final int UNFINISHED = -1;

    Story with(List<String> more) {
      return new Story(
          cwd, exitStatus, ending, Stream.concat(notes.stream(), more.stream()).toList());
    }
  }

  /**
   * A source, or code that was mapped.
   *
   * @param modified as {@link Instant} writes it
   */
  public record File(String path, Extent contents, String modified) {}

  /**
   * What is known of one program, for all processes that ran it.
   *
   * @param sources the files that make stops
   */
  public record Debugger(String personality, Extent memory, List<String> sources) {}

  /**
   * A followed process, with its past.
   *
   * @param debugger an index into the list of those
   * @param memory what its debugger knows of this process alone
   */
  public record Followed(Identity identity, int debugger, String memory, StoredPast past) {}

  /**
   * What tells a process from the others.
   *
   * @param began when its program was started, as {@link Instant} writes it
   */
  public record Identity(long pid, String command, boolean isMain, String began) {}

  /**
   * A moment in one of the processes.
   *
   * @param process an index into the list of those
   */
  public record Spot(int process, Moment moment) {}

  /** What the user of a debug session had set and seen. */
  public record Session(List<Place> marks, List<Place> visits, List<Breakpoint> breakpoints) {
    public static final Session NONE = new Session(List.of(), List.of(), List.of());
  }

  /**
   * A mark, or a stop that the user has visited.
   *
   * @param time orders it among the places in other processes
   */
  public record Place(
      String name,
      Spot spot,
      String function,
      String path,
      int line,
      boolean own,
      long time,
      long thread,
      String threadName) {}

  /** On a line of a file, or on a function. Text that does not apply is empty. */
  public record Breakpoint(
      String path,
      int line,
      String function,
      String condition,
      String hits,
      String logMessage,
      boolean enabled) {}

  private static final ObjectMapper JSON =
      JsonMapper.builder()
          .disable(MapperFeature.AUTO_DETECT_IS_GETTERS)
          .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
          .enable(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
          .defaultSetterInfo(JsonSetter.Value.construct(Nulls.FAIL, Nulls.FAIL))
          .build();

  /** The first use is slow. */
  public static void warmUp() {
    JSON.writerFor(Index.class);
  }

  Index with(Session other) {
    return new Index(story, processor, folders, links, files, debuggers, processes, opening, other);
  }

  byte[] toBytes() throws IOException {
    return JSON.writeValueAsBytes(this);
  }

  static Index read(PackReader pack) {
    try {
      Index index = JSON.readValue(pack.index(), Index.class);
      pack.require(index != null && index.makesSense(), "its index makes no sense");
      return index;
    } catch (IOException | DateTimeException | InvalidPathException garbled) {
      throw pack.damaged("its index cannot be read");
    }
  }

  private boolean makesSense() {
    files.forEach(each -> Instant.parse(each.modified()));
    processes.forEach(each -> Instant.parse(each.identity().began()));
    List<Place> places =
        Stream.concat(session.marks().stream(), session.visits().stream()).toList();
    Stream<String> paths =
        Stream.of(
                Stream.of(story.cwd()),
                folders.stream(),
                links.keySet().stream(),
                links.values().stream(),
                files.stream().map(File::path),
                debuggers.stream().flatMap(each -> each.sources().stream()),
                places.stream().map(Place::path).filter(path -> !path.isEmpty()),
                session.breakpoints().stream()
                    .map(Breakpoint::path)
                    .filter(path -> !path.isEmpty()))
            .flatMap(each -> each);
    return paths.map(Path::of).allMatch(Path::isAbsolute)
        && processes.stream().allMatch(each -> isIn(debuggers, each.debugger()))
        && isIn(processes, opening.process())
        && places.stream().allMatch(each -> isIn(processes, each.spot().process()))
        && session.visits().stream().allMatch(each -> each.name().matches("@\\d{1,9}"));
  }

  private static boolean isIn(List<?> list, int index) {
    return index >= 0 && index < list.size();
  }
}
