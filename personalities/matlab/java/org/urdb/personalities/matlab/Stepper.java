package org.urdb.personalities.matlab;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.urdb.agent.RealPaths;
import org.urdb.core.DebugException;
import org.urdb.personalities.Json;
import org.urdb.personalities.matlab.CallStack.Site;

/** Takes MATLAB from pause to pause, and passes on what the program prints meanwhile. */
final class Stepper {
  /** MException.last works only when typed. */
  private static final String REPORT =
      "urdb_record__('report', dbstack('-completenames'), MException.last)";

  /** An error that nothing has caught. */
  record Uncaught(String identifier, String message) {}

  private final CommandLine commandLine;
  private final Code code;
  private final OpeningBreakpoints openings;
  private final Consumer<String> output;
  private List<Site> sites = List.of();
  private Optional<Uncaught> error = Optional.empty();

  Stepper(
      CommandLine commandLine, Code code, OpeningBreakpoints openings, Consumer<String> output) {
    this.commandLine = commandLine;
    this.code = code;
    this.openings = openings;
    this.output = output;
  }

  /** Innermost first. There are none once the program has ended. */
  List<Site> sites() {
    return sites;
  }

  Optional<Uncaught> error() {
    return error;
  }

  void start() {
    Path program = code.files.program();
    String name = program.getFileName().toString().replaceFirst("\\.m$", "");
    String folder = code.files.folderForLoadPath().toString();
    String found =
        commandLine.demand(Json.request("start").put("folder", folder).put("name", name)).asText();
    if (!RealPaths.of(Path.of(found)).equals(program)) {
      throw new DebugException(
          "program: by the name %s, MATLAB would run %s. Set cwd to the program's folder."
              .formatted(name, found));
    }
    openings.arm(program);
    commandLine.enter("dbstop if error");
    resume(name + ";");
  }

  void step() {
    Site here = sites.get(0);
    if (code.makesStops(here)) {
      openings.want(here.file());
      resume("dbstep in");
    } else if (here.isAnonymous()) {
      resume("dbstep in");
    } else {
      openings.arm();
      resume("dbstep out");
    }
  }

  /** Lets the program and MATLAB end in their own way, so that files are closed. */
  void finish() {
    int status = error.isEmpty() ? 0 : 1;
    openings.disarm();
    if (!sites.isEmpty()) {
      resume(error.isEmpty() ? "dbcont" : "dbquit");
    }
    CommandLine.Answer refusal = commandLine.run("builtin('quit', " + status + ")");
    throw new DebugException("MATLAB did not quit. " + refusal.error().orElse(""));
  }

  /** Runs the user's statements where no breakpoint can pause them. */
  <T> T undisturbed(Supplier<T> work) {
    openings.disarm();
    try {
      return work.get();
    } finally {
      commandLine.enter("dbstop if error");
    }
  }

  private void resume(String command) {
    String early = commandLine.enterAndKeepServing(command);
    CommandLine.Answer answer = commandLine.run(REPORT);
    if (answer.error().isPresent()) {
      // The program may have reset the path.
      commandLine.putHelpersOnPath();
    }
    JsonNode report =
        commandLine.replyTo(answer.error().isEmpty() ? answer : commandLine.run(REPORT));
    sites = report.get("stack").valueStream().map(code::siteOf).toList();
    error = Json.bindAll(report.get("errors"), Uncaught.class).stream().findFirst();
    String printed = Chatter.beforePrompt(early + answer.printed());
    if (!sites.isEmpty()) {
      Site here = sites.get(0);
      String source = code.outline(here.file()).line(here.line());
      printed = Chatter.withoutPause(printed, here.line(), source);
    }
    show(printed);
  }

  void show(String printed) {
    if (!printed.isEmpty()) {
      output.accept(printed);
    }
  }
}
