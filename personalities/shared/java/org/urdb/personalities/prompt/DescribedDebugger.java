package org.urdb.personalities.prompt;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.urdb.agent.Keeper;
import org.urdb.agent.Launch;
import org.urdb.agent.PromptDebugger;
import org.urdb.agent.SessionFolder;
import org.urdb.agent.Start;
import org.urdb.agent.View;
import org.urdb.core.DebugException;
import org.urdb.core.Execution;
import org.urdb.core.Host;
import org.urdb.core.Limits;
import org.urdb.core.ProcessLost;
import org.urdb.core.Timeline;
import org.urdb.core.commands.CommandEngine;
import org.urdb.core.commands.CommandExecution;
import org.urdb.core.commands.Stop;
import org.urdb.personalities.HelperView;
import org.urdb.personalities.Outside;
import org.urdb.personalities.counting.Sources;
import org.urdb.personalities.counting.Spans;

/** One program under the debugger that a description tells of. */
final class DescribedDebugger implements PromptDebugger {
  private final Description description;
  private final Launch launch;
  private final SessionFolder folder;
  private final Optional<String> notice;

  /** Begins each line that the helper prints for us. */
  private final UUID mark = UUID.randomUUID();

  private final Map<String, List<String>> words = new HashMap<>();
  private PromptStepper.Setting setting;
  private boolean notesOutside;

  /** The user is given the {@code notice} at the start. */
  DescribedDebugger(
      Description description,
      Path runtime,
      Launch launch,
      SessionFolder folder,
      Optional<String> notice) {
    this.description = description;
    this.launch = launch;
    this.folder = folder;
    this.notice = notice;
    if (launch.module().isPresent() && !description.has(Key.MODULE)) {
      throw new DebugException("module: " + description.name() + " runs only files.");
    }
    Path own = folder.part("helper").path();
    words.put("runtime", List.of(runtime.toString()));
    words.put("folder", List.of(own.toString()));
    words.put("terminal", List.of(folder.path().resolve("terminal").toString()));
    words.put("mark", List.of(mark.toString()));
    words.put("all-code", List.of(launch.justMyCode() ? "0" : "1"));
    words.put("args", launch.args());
    words.put(
        "program",
        launch
            .module()
            .map(name -> description.commandLine(Key.MODULE, Map.of("module", List.of(name))))
            .orElseGet(() -> List.of(launch.program().orElseThrow().toString())));
    try {
      if (description.has(Key.HELPER)) {
        Path helper =
            Files.write(own.resolve(description.get(Key.HELPER)), description.file(Key.HELPER));
        words.put("helper", List.of(helper.toString()));
      }
      if (description.hasOwnTerminal()) {
        Files.createSymbolicLink(Path.of(word("terminal")), Path.of("/dev/ptmx"));
      }
    } catch (IOException failure) {
      throw new DebugException("Cannot write to " + own + ": " + failure.getMessage(), failure);
    }
  }

  private String word(String placeholder) {
    return String.join(" ", words.getOrDefault(placeholder, List.of()));
  }

  @Override
  public Start command() {
    Start start = new Start(launch.cwd(), description.commandLine(Key.START, words));
    for (String entry : description.all(Key.ENVIRONMENT)) {
      String[] parts = entry.split("=", 2);
      start.with(parts[0], Description.fill(parts[1], this::word));
    }
    return start
        .with(launch.env())
        .withAgent(folder)
        .preloading(List.of(folder.binary("liburdb-rerun.so"), folder.binary("liburdb-agent.so")));
  }

  @Override
  public Optional<Timeline> attach(
      Keeper keeper,
      CompletableFuture<Integer> exit,
      Limits limits,
      long logLimitBytes,
      Host host) {
    notice.ifPresent(host::notice);
    setting = new PromptStepper.Setting(description, host, keeper, launch.cwd());
    Conversation conversation;
    try {
      Rerun process = new Rerun(keeper.accept(exit, () -> !exit.isDone()));
      conversation = new Conversation(new Conversation.Setting(description, mark), process);
      BooleanSupplier late = Prompt.lateAfter(Prompt.PATIENCE);
      List<Fact> facts =
          conversation.awaitFirstPrompt(() -> host.interrupted() || late.getAsBoolean());
      setUp(conversation, host);
      process.prepare(
          folder.path().resolve("log"),
          logLimitBytes,
          description.pauseSignal(),
          Fact.first(facts, "self-timed").isPresent(),
          description.command(Key.CONTINUE, Map.of("mark", mark)));
    } catch (ProcessLost | Prompt.Ended over) {
      host.notice(
          "%s ended before it came to its prompt. %s"
              .formatted(
                  description.name(), over instanceof Prompt.Ended ended ? ended.printed : "")
              .strip());
      return Optional.empty();
    }
    PromptStepper real = new PromptStepper(setting, conversation);
    Stop first = real.settle();
    if (first.kind() == Stop.Kind.GONE) {
      return Optional.empty();
    }
    notesOutside = keepsToItself(real, first);
    return Optional.of(CommandEngine.timelineOf(real, first, limits, host));
  }

  private void setUp(Conversation conversation, Host host) {
    Map<String, Object> fillings = new HashMap<>();
    Key.SETUP.placeholders.forEach(name -> fillings.put(name, word(name)));
    fillings.put("mark", mark);
    fillings.put("all-code", launch.justMyCode() ? 0 : 1);
    List<Fact> facts = new ArrayList<>();
    for (String command : description.all(Key.SETUP)) {
      facts.addAll(conversation.ask(Description.command(command, fillings), host::interrupted));
    }
    Optional<String> failure = PromptStepper.failureIn(facts);
    if (failure.isPresent()) {
      throw new DebugException(description.name() + " says: " + failure.get());
    }
  }

  /** If not, there is no telling whether it was the user's expression that read a file. */
  private boolean keepsToItself(PromptStepper real, Stop first) {
    try (PromptStepper copy = real.fork()) {
      copy.conversation.ask(
          description.command(Key.EVALUATE, Map.of("depth", first.depth(), "expression", "1")),
          Prompt.lateAfter(Prompt.PATIENCE));
      return copy.conversation.process.outside().contact() == Outside.Contact.NONE;
    }
  }

  @Override
  public int placeBreakpoint(Path source, int line) {
    List<String> lines = Sources.linesOf(source);
    Pattern noCode =
        Pattern.compile(description.has(Key.NO_CODE) ? description.get(Key.NO_CODE) : "");
    Spans code = new Spans();
    IntStream.rangeClosed(1, lines.size())
        .filter(number -> !lines.get(number - 1).isBlank())
        .filter(number -> !noCode.matcher(lines.get(number - 1).strip()).matches())
        .forEach(code::begin);
    return code.firstLineFrom(line);
  }

  @Override
  public void checkFunction(String name) {}

  @Override
  public boolean stopsInAllThreads() {
    return false;
  }

  @Override
  public View view(Execution execution) {
    return new HelperView(
        execution, each -> new PromptHelper(setting, (CommandExecution) each, notesOutside));
  }

  @Override
  public Execution scratchCopy(Execution execution) {
    return ((CommandExecution) execution).scratchCopy();
  }

  @Override
  public Optional<String> doubtAbout(Execution shown) {
    return ((CommandExecution) shown).doubt();
  }

  @Override
  public void close() {}
}
