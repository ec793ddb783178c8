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

  private final CommandLine prompt;
  private final Code code;
  private final EntryBreakpoints entries;
  private final Consumer<String> output;
  private List<Site> sites = List.of();
  private Optional<Uncaught> error = Optional.empty();

  Stepper(CommandLine prompt, Code code, EntryBreakpoints entries, Consumer<String> output) {
    this.prompt = prompt;
    this.code = code;
    this.entries = entries;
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
        prompt.demand(Json.request("start").put("folder", folder).put("name", name)).asText();
    if (!RealPaths.of(Path.of(found)).equals(program)) {
      throw new DebugException(
          "program: by the name %s, MATLAB would run %s. Set cwd to the program's folder."
              .formatted(name, found));
    }
    entries.arm(program);
    prompt.enter("dbstop if error");
    resume(name + ";");
  }

  void step() {
    Site here = sites.get(0);
    if (code.makesStops(here)) {
      entries.want(here.file());
      resume("dbstep in");
    } else if (here.isAnonymous()) {
      resume("dbstep in");
    } else {
      entries.arm();
      resume("dbstep out");
    }
  }

  /** Lets the program and MATLAB end in their own way, so that files are closed. */
  void finish() {
    int status = error.isEmpty() ? 0 : 1;
    entries.disarm();
    if (!sites.isEmpty()) {
      resume(error.isEmpty() ? "dbcont" : "dbquit");
    }
    CommandLine.Answer refusal = prompt.run("builtin('quit', " + status + ")");
    throw new DebugException("MATLAB did not quit. " + refusal.error().orElse(""));
  }

  /** Runs the user's statements where no breakpoint can pause them. */
  <T> T undisturbed(Supplier<T> work) {
    entries.disarm();
    try {
      return work.get();
    } finally {
      prompt.enter("dbstop if error");
    }
  }

  private void resume(String command) {
    String early = prompt.enterAndAttend(command);
    CommandLine.Answer answer = prompt.run(REPORT);
    if (answer.error().isPresent()) {
      // The program may have reset the path.
      prompt.putHelpersOnPath();
    }
    JsonNode report = prompt.replyTo(answer.error().isEmpty() ? answer : prompt.run(REPORT));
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
