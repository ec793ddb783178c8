package org.urdb.personalities.prompt;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.urdb.agent.Keeper;
import org.urdb.agent.ProcessFigures;
import org.urdb.agent.RealPaths;
import org.urdb.core.Cancelled;
import org.urdb.core.DebugException;
import org.urdb.core.Host;
import org.urdb.core.commands.Leap;
import org.urdb.core.commands.Stepper;
import org.urdb.core.commands.Stop;

/** Steps, leaps and sets breakpoints by the commands that a description gives. */
final class PromptStepper implements Stepper {
  /** The variables of so many frames tell one turn of a loop from another. */
  private static final int FRAMES_COMPARED = 4;

  /** Objects lie elsewhere once the debugger has been given other commands. */
  private static final Pattern ADDRESS = Pattern.compile("0x\\p{XDigit}+");

  /** What all processes of a run have in common. */
  static final class Setting {
    final Description description;
    final Host host;
    final Keeper keeper;
    private final Path cwd;
    private final Map<String, String> realPaths = new HashMap<>();
    private final IdentityHashMap<Fact, Stop> stops = new IdentityHashMap<>();

    Setting(Description description, Host host, Keeper keeper, Path cwd) {
      this.description = description;
      this.host = host;
      this.keeper = keeper;
      this.cwd = cwd;
    }

    String realPathOf(String file) {
      return realPaths.computeIfAbsent(
          file, any -> file.isEmpty() ? "" : RealPaths.of(cwd.resolve(file)).toString());
    }

    /** Nothing for a fact that tells of no place in the user's code. */
    private Optional<Stop> stopIn(Fact fact) {
      return switch (fact.kind()) {
        case "stop" -> Optional.of(stops.computeIfAbsent(fact, any -> read(fact, Stop.Kind.LINE)));
        case "error" -> Optional.of(read(fact, Stop.Kind.ERROR));
        case "end" -> Optional.of(Stop.outsideCode(Stop.Kind.END));
        default -> Optional.empty();
      };
    }

    private Stop read(Fact fact, Stop.Kind kind) {
      String edge = kind == Stop.Kind.LINE ? fact.text(4) : "";
      return new Stop(
          kind,
          new Stop.Line(realPathOf(fact.text(2)), fact.number(1)),
          fact.text(3),
          fact.number(0),
          edge.equals("first"),
          edge.equals("last"));
    }
  }

  final Conversation conversation;
  private final Setting setting;
  private final Description description;
  private Set<Stop.Line> breakpoints = Set.of();

  PromptStepper(Setting setting, Conversation conversation) {
    this.setting = setting;
    this.conversation = conversation;
    description = setting.description;
  }

  @Override
  public PromptStepper fork() {
    PromptStepper copy = new PromptStepper(setting, conversation.fork());
    copy.breakpoints = breakpoints;
    return copy;
  }

  /** It has to be polled, since the front end is served meanwhile. Only a copy can be given up. */
  boolean attend() {
    if (setting.host.interrupted() && conversation.process.isCopy()) {
      throw new Cancelled();
    }
    return false;
  }

  /** Where the debugger stands. If that is not in the user's code, it steps on until it is. */
  Stop settle() {
    try {
      while (true) {
        List<Fact> facts = conversation.where(this::attend);
        Optional<Stop> stop =
            facts.stream().flatMap(each -> setting.stopIn(each).stream()).findFirst();
        if (stop.isPresent()) {
          return stop.get();
        }
        if (Fact.first(facts, "elsewhere").isEmpty()) {
          throw new DebugException(
              "The command where of %s did not tell where the debugger is. %s"
                  .formatted(description.name(), failureIn(facts).orElse(""))
                  .strip());
        }
        conversation.run(Key.STEP, 1, any -> true, this::attend);
      }
    } catch (Prompt.Ended ended) {
      return gone(ended);
    }
  }

  private Stop gone(Prompt.Ended ended) {
    if (!description.hasOwnTerminal() && !ended.printed.isEmpty()) {
      setting.host.notice(ended.getMessage());
    }
    return Stop.outsideCode(Stop.Kind.GONE);
  }

  @Override
  public void step(int count, Predicate<Stop> listener) {
    AtomicInteger left = new AtomicInteger(count);
    Predicate<Stop> counting =
        stop -> {
          boolean goesOn = listener.test(stop);
          left.set(goesOn && stop.kind() == Stop.Kind.LINE ? left.get() - 1 : 0);
          return goesOn;
        };
    while (left.get() > 0) {
      int before = left.get();
      try {
        conversation.run(
            Key.STEP,
            before,
            fact ->
                !description.stepsInBulk() || setting.stopIn(fact).map(counting::test).orElse(true),
            this::attend);
      } catch (Prompt.Ended ended) {
        var unused = listener.test(gone(ended));
        return;
      }
      if (left.get() > 0) {
        // Steps in bulk need not tell of an error or the end that has cut them short.
        Stop stop = settle();
        if (left.get() == before || stop.kind() != Stop.Kind.LINE) {
          var unused = counting.test(stop);
        }
      }
    }
  }

  @Override
  public boolean canFinish() {
    return description.has(Key.FINISH);
  }

  @Override
  public Landing leap(Leap leap, BooleanSupplier pause) {
    setBreakpoints(leap.breakpoints());
    Pausing pausing = new Pausing(setting, conversation.process.pid());
    try {
      conversation.run(
          leap.depth() == 0 ? Key.CONTINUE : Key.FINISH,
          leap.depth(),
          any -> pausing.noteStart(),
          () -> {
            if (pause.getAsBoolean()) {
              pausing.insist();
            }
            return attend();
          });
    } catch (Prompt.Ended ended) {
      return new Landing(gone(ended), false);
    }
    Stop stop = settle();
    boolean hasArrived =
        stop.kind() != Stop.Kind.LINE
            || breakpoints.contains(stop.line())
            || stop.depth() <= leap.depth();
    // The program's own call for the debugger, or Ctrl-C on its terminal, is a pause too.
    return new Landing(stop, !hasArrived && (pausing.hasSignalled() || leap.depth() == 0));
  }

  private void setBreakpoints(Set<Stop.Line> wanted) {
    if (!wanted.containsAll(breakpoints)) {
      conversation.ask(description.get(Key.CLEAR), this::attend);
      breakpoints = Set.of();
    }
    for (Stop.Line line : wanted) {
      if (!breakpoints.contains(line)) {
        String command =
            description.command(Key.BREAK, Map.of("file", line.path(), "line", line.number()));
        failureIn(conversation.ask(command, this::attend))
            .filter(any -> !conversation.process.isCopy())
            .ifPresent(
                why ->
                    setting.host.notice(
                        "%s takes no breakpoint at %s:%d: %s"
                            .formatted(description.name(), line.path(), line.number(), why)));
      }
    }
    breakpoints = wanted;
  }

  static Optional<String> failureIn(List<Fact> facts) {
    return Fact.first(facts, "fails").map(fact -> fact.text(0));
  }

  @Override
  public Map<String, String> variables() {
    List<Integer> depths =
        conversation.ask(description.get(Key.STACK), this::attend).stream()
            .filter(each -> each.is("frame"))
            .map(each -> each.number(0))
            .limit(FRAMES_COMPARED)
            .toList();
    Map<String, String> variables = new LinkedHashMap<>();
    List<Integer> shown = depths.isEmpty() ? List.of(0) : depths;
    for (int level = 0; level < shown.size(); level++) {
      String frame = level == 0 ? "" : " in frame " + level;
      conversation
          .ask(description.command(Key.VARIABLES, Map.of("depth", shown.get(level))), this::attend)
          .stream()
          .filter(each -> each.is("value"))
          .forEach(
              each ->
                  variables.putIfAbsent(
                      each.text(0) + frame, ADDRESS.matcher(each.text(2)).replaceAll("0x...")));
    }
    return variables;
  }

  @Override
  public Optional<String> doubt() {
    return conversation.process.doubt();
  }

  @Override
  public long bytes() {
    return ProcessFigures.residentBytes(conversation.process.pid());
  }

  @Override
  public void close() {
    conversation.process.close();
  }
}
