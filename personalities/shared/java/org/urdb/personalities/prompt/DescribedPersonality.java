package org.urdb.personalities.prompt;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.urdb.agent.Debugger;
import org.urdb.agent.Launch;
import org.urdb.agent.Personality;
import org.urdb.agent.SessionFolder;
import org.urdb.agent.Tools;
import org.urdb.core.DebugException;
import org.urdb.personalities.Runtimes;

/** A personality that is only a description of a debugger's prompt. See docs/prompts.md. */
public final class DescribedPersonality implements Personality {
  /** A description is some dozens of lines, and a helper some hundreds. */
  private static final long LARGEST_FILE = 1 << 20;

  private static final List<DescribedPersonality> BUILT_IN =
      Stream.of("ruby/byebug", "lua/lua", "pdb/stock-pdb", "perl/stock-perl", "octave/stock-octave")
          .map(DescribedPersonality::fromResource)
          .toList();

  /** The interpreter itself, behind whatever shim names it. */
  private record Found(Path executable, String version) {
    @Override
    public String toString() {
      return (version + " at " + executable).strip();
    }
  }

  private final String name;
  private final Supplier<Description> reader;

  /** Null until it is needed, since reading them all would slow every launch in every language. */
  private Description parsed;

  private DescribedPersonality(String name, Supplier<Description> reader) {
    this.name = name;
    this.reader = reader;
  }

  private synchronized Description description() {
    if (parsed == null) {
      parsed = reader.get();
    }
    return parsed;
  }

  public static List<DescribedPersonality> builtIn() {
    return BUILT_IN;
  }

  /** A user's own. Throws a {@link DebugException} that gives the line of a mistake in it. */
  public static Personality fromFile(Path file) {
    byte[] text =
        contentsOf(file)
            .orElseThrow(() -> new DebugException(file + " is no description that can be read."));
    Description description =
        new Description(
            file.toString(),
            new String(text, UTF_8),
            name -> contentsOf(file.resolveSibling(name)));
    return new DescribedPersonality(description.name(), () -> description);
  }

  private static Optional<byte[]> contentsOf(Path file) {
    try {
      return Files.isRegularFile(file) && Files.size(file) <= LARGEST_FILE
          ? Optional.of(Files.readAllBytes(file))
          : Optional.empty();
    } catch (IOException unreadable) {
      return Optional.empty();
    }
  }

  private static DescribedPersonality fromResource(String path) {
    String folder = path.substring(0, path.indexOf('/') + 1);
    return new DescribedPersonality(
        path.substring(folder.length()),
        () ->
            new Description(
                path,
                new String(resource(path + ".personality").orElseThrow(), UTF_8),
                name -> resource(folder + name)));
  }

  private static Optional<byte[]> resource(String path) {
    try (InputStream content =
        DescribedPersonality.class.getResourceAsStream("/org/urdb/personalities/" + path)) {
      return content == null ? Optional.empty() : Optional.of(content.readAllBytes());
    } catch (IOException unreadable) {
      return Optional.empty();
    }
  }

  /**
   * The debugger of the built-in description with this name, for an interpreter that no tracer
   * fits. If it cannot serve either, this throws {@code unfit}.
   */
  public static Debugger inPlaceOfTracer(
      String name, Runtimes.Unfit unfit, Launch launch, SessionFolder folder) {
    DescribedPersonality stock =
        BUILT_IN.stream().filter(each -> each.name().equals(name)).findFirst().orElseThrow();
    Optional<Found> found = stock.probe(launch);
    if (found.isEmpty()) {
      throw unfit;
    }
    if (launch.program().isEmpty() && launch.module().isEmpty()) {
      throw unfit.unlessLaunchedItself();
    }
    String notice =
        "%s So URDB drives its own debugger, as %s, and runs the past again. See docs/prompts.md."
            .formatted(unfit.reason(), name);
    return new DescribedDebugger(
        stock.description(), found.get().executable(), launch, folder, Optional.of(notice));
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public boolean recognises(Launch launch) {
    return launch
        .program()
        .filter(file -> description().words(Key.FILES).stream().anyMatch(file.toString()::endsWith))
        .isPresent();
  }

  /** Whether that is one of the names of its interpreter. */
  public boolean isRunBy(String command) {
    return description().words(Key.RUNTIME).contains(command);
  }

  @Override
  public Debugger prepare(Launch launch, SessionFolder folder) {
    return new DescribedDebugger(
        description(), find(launch).executable(), launch, folder, Optional.empty());
  }

  private Found find(Launch launch) {
    return probe(launch)
        .orElseThrow(
            () ->
                new DebugException(
                    "%s cannot run %s. Install %s, or set runtimeExecutable."
                        .formatted(named(launch), name(), whatToInstall())));
  }

  private Path named(Launch launch) {
    return Runtimes.find(launch, description().words(Key.RUNTIME), whatToInstall());
  }

  private String whatToInstall() {
    return description().has(Key.INSTALL) ? description().get(Key.INSTALL) : name();
  }

  private Optional<Found> probe(Launch launch) {
    Path named = named(launch);
    if (!description().has(Key.PROBE)) {
      return Optional.of(new Found(named, ""));
    }
    List<String> command =
        description().commandLine(Key.PROBE, Map.of("runtime", List.of(named.toString())));
    List<String> lines =
        Tools.output(command, launch.cwd())
            .lines()
            .dropWhile(line -> !line.startsWith("/"))
            .toList();
    return lines.size() < 2 || !Files.isExecutable(Path.of(lines.get(0)))
        ? Optional.empty()
        : Optional.of(new Found(Path.of(lines.get(0)), lines.get(1)));
  }

  @Override
  public String diagnose() {
    return Runtimes.diagnose((launch, folder) -> find(launch));
  }

  @Override
  public Optional<Path> unpackSample(SessionFolder folder) {
    return description().has(Key.SAMPLE)
        ? Optional.of(
            folder.write(
                description().get(Key.SAMPLE), new String(description().file(Key.SAMPLE), UTF_8)))
        : Optional.empty();
  }
}
