package org.urdb.personalities.perl;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.urdb.agent.Launch;
import org.urdb.agent.RealPaths;
import org.urdb.agent.SessionFolder;
import org.urdb.agent.following.Invocation;
import org.urdb.core.Breakpoint;
import org.urdb.core.DebugException;
import org.urdb.personalities.Installed;
import org.urdb.personalities.counting.CountingDebugger;
import org.urdb.personalities.counting.RecordedInterpreter;
import org.urdb.personalities.counting.Sources;

/** The programs of one perl, run with Urdb.pm under the tracer in perl/tracer. */
final class PerlDebugger extends CountingDebugger {
  private static final List<String> HELPERS =
      List.of(
          "",
          "Console",
          "Follow",
          "Frames",
          "Json",
          "Questions",
          "Recipes",
          "Requests",
          "Scope",
          "Tests",
          "Tool",
          "Tracer",
          "Values",
          "Watch");

  /** Perl refuses a taint switch on the first line unless it is on the command line too. */
  private static final Pattern TAINT_SWITCH = Pattern.compile("#!.*perl\\S*.*\\s-[wW]*([Tt])");

  static final RecordedInterpreter.Language LANGUAGE =
      new RecordedInterpreter.Language(
          Pattern.compile("\\bsub\\s+(?:\\w+::)*(\\w+)"), PerlDebugger::checkName, false);

  private final Launch launch;
  private final Path folder;
  private final Perl perl;
  private final Sources sources;

  PerlDebugger(Launch launch, SessionFolder folder, Perl perl) {
    super(folder.binary("liburdb-perl.so"), PerlPersonality.NAME);
    this.launch = launch;
    this.folder = folder.path();
    this.perl = perl;
    sources = new Sources(launch, perl.libraries(), folder);
    HELPERS.forEach(name -> folder.unpack(PerlDebugger.class, "Urdb" + name + ".pm"));
  }

  @Override
  public List<String> command() {
    Path program = launch.program().orElseThrow();
    List<String> command = new ArrayList<>(List.of(perl.executable().toString()));
    Matcher taint = TAINT_SWITCH.matcher(Sources.linesOf(program).stream().findFirst().orElse(""));
    if (taint.lookingAt()) {
      command.add("-" + taint.group(1));
    }
    command.addAll(List.of("-I" + folder, "-mUrdb", "--", program.toString()));
    command.addAll(launch.args());
    return command;
  }

  @Override
  public Optional<List<String>> commandFor(Invocation invocation) {
    PerlCommand given = PerlCommand.parse(invocation.wordsFrom(1));
    Optional<Path> script = given.script().flatMap(invocation::file).map(RealPaths::of);
    if (script.isEmpty() && !given.loadsFiles()) {
      return Optional.empty();
    }
    Optional<Path> own = script.filter(file -> !launch.justMyCode() || !Installed.isTool(file));
    own.ifPresent(sources::addProgram);
    List<String> command = new ArrayList<>(List.of(invocation.words().get(0), "-I" + folder));
    command.addAll(own.isPresent() ? List.of("-mUrdb") : List.of("-mUrdbTool", "-mUrdb"));
    command.addAll(invocation.wordsFrom(1));
    return Optional.of(command);
  }

  @Override
  public int placeBreakpoint(Path source, int line) {
    if (!sources.isProgram(source) && !source.toString().matches("(?is).*\\.(pl|pm|ph|t)")) {
      throw new DebugException("This is not a Perl file.");
    }
    return sources.placeBreakpoint(source, line, PerlStatements::in);
  }

  @Override
  protected Set<Integer> linesStoppedBy(Breakpoint breakpoint) {
    return sources.linesStoppedBy(breakpoint);
  }

  @Override
  protected Optional<Pattern> definitions() {
    return Optional.of(LANGUAGE.definitions());
  }

  @Override
  public void checkFunction(String name) {
    checkName(name);
  }

  private static void checkName(String name) {
    if (!name.matches("(?U)\\w+(?:::\\w+)*+")) {
      throw new DebugException("Name a sub like 'parse' or 'Parser::parse'.");
    }
  }

  @Override
  public boolean stopsInAllThreads() {
    return LANGUAGE.stopsInAllThreads();
  }
}
