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
import org.urdb.personalities.counting.Sources;

/** The programs of one perl, run with Urdb.pm under the tracer in src/main/c/perl. */
final class PerlDebugger extends CountingDebugger {
  private static final List<String> HELPERS =
      List.of(
          "",
          "Console",
          "Frames",
          "Json",
          "Requests",
          "Scope",
          "Tool",
          "Tracer",
          "Values",
          "Watch");

  /** Perl refuses a taint switch on the first line unless it is on the command line too. */
  private static final Pattern TAINT_SWITCH = Pattern.compile("#!.*perl\\S*.*\\s-[wW]*([Tt])");

  /** With any of these, perl runs no script, or has a debugger already. */
  private static final Pattern NO_SCRIPT = Pattern.compile("(?s)-[^IMmFiC-]*[eEcdhvVSx].*|-|--.+");

  private final Launch launch;
  private final Path folder;
  private final Perl perl;
  private final Sources sources;

  PerlDebugger(Launch launch, SessionFolder folder, Perl perl) {
    super(folder.binary("liburdb-perl.so"));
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
    List<String> words = invocation.words();
    int script = 1;
    for (; script < words.size() && words.get(script).startsWith("-"); script++) {
      if (NO_SCRIPT.matcher(words.get(script)).matches()) {
        return Optional.empty();
      }
      script += words.get(script).equals("-I") ? 1 : 0;
    }
    return words.stream()
        .skip(script)
        .findFirst()
        .flatMap(invocation::file)
        .map(file -> underTracer(invocation, RealPaths.of(file)));
  }

  private List<String> underTracer(Invocation invocation, Path script) {
    List<String> command = new ArrayList<>(List.of(invocation.words().get(0), "-I" + folder));
    if (launch.justMyCode() && Installed.isTool(script)) {
      command.add("-mUrdbTool");
    } else {
      sources.addProgram(script);
    }
    command.add("-mUrdb");
    command.addAll(invocation.wordsFrom(1));
    return command;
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
