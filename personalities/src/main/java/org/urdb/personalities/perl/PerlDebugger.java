package org.urdb.personalities.perl;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.urdb.agent.Launch;
import org.urdb.agent.SessionFolder;
import org.urdb.core.Breakpoint;
import org.urdb.core.DebugException;
import org.urdb.personalities.counting.CountingDebugger;
import org.urdb.personalities.counting.Sources;

/** One Perl program, run with Urdb.pm under the tracer in src/main/c/perl. */
final class PerlDebugger extends CountingDebugger {
  private static final List<String> HELPERS =
      List.of("", "Console", "Frames", "Json", "Requests", "Scope", "Tracer", "Values", "Watch");

  /** Perl refuses a taint switch on the first line unless it is on the command line too. */
  private static final Pattern TAINT_SWITCH = Pattern.compile("#!.*perl\\S*.*\\s-[wW]*([Tt])");

  private final List<String> command = new ArrayList<>();
  private final Sources sources;

  PerlDebugger(Launch launch, SessionFolder folder, Perl perl) {
    super(folder.binary("liburdb-perl.so"));
    sources = new Sources(launch, perl.libraries(), folder);
    HELPERS.forEach(name -> folder.unpack(PerlDebugger.class, "Urdb" + name + ".pm"));
    Path program = launch.program().orElseThrow();
    command.add(perl.executable().toString());
    Matcher taint = TAINT_SWITCH.matcher(Sources.linesOf(program).stream().findFirst().orElse(""));
    if (taint.lookingAt()) {
      command.add("-" + taint.group(1));
    }
    command.addAll(List.of("-I" + folder.path(), "-mUrdb", "--", program.toString()));
    command.addAll(launch.args());
  }

  @Override
  public List<String> command() {
    return List.copyOf(command);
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
  public void checkFunction(String name) {
    if (!name.matches("(?U)\\w+(?:::\\w+)*+")) {
      throw new DebugException("Name a sub like 'parse' or 'Parser::parse'.");
    }
  }
}
