package org.urdb.personalities.gdb;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.urdb.agent.AgentProcess;
import org.urdb.agent.Launch;
import org.urdb.agent.SessionFolder;
import org.urdb.agent.Start;
import org.urdb.agent.Tracer;
import org.urdb.agent.TracingDebugger;
import org.urdb.agent.View;
import org.urdb.agent.following.Invocation;
import org.urdb.agent.recording.Keepsakes;
import org.urdb.core.DebugException;
import org.urdb.core.Execution;
import org.urdb.personalities.HelperView;
import org.urdb.personalities.Json;
import org.urdb.personalities.gdb.binary.SourceLine;

/**
 * One process of a compiled program. Our tracer runs it, and gdb explains what is in it at each
 * halt.
 */
final class NativeDebugger implements TracingDebugger {
  private final Launch launch;
  private final SessionFolder folder;
  private final Modules modules;
  private final Gdb gdb;
  private final NativeTracer tracer;

  NativeDebugger(
      Launch launch, SessionFolder folder, Modules modules, Gdb gdb, boolean isLaunched) {
    this.launch = launch;
    this.folder = folder;
    this.modules = modules;
    this.gdb = gdb;
    tracer = new NativeTracer(modules, gdb, isLaunched);
  }

  @Override
  public List<String> command() {
    return Stream.concat(launch.program().stream().map(Path::toString), launch.args().stream())
        .toList();
  }

  @Override
  public Path library() {
    return folder.binary("liburdb-native.so");
  }

  @Override
  public Optional<List<String>> commandFor(Invocation invocation) {
    return Optional.of(invocation.words());
  }

  @Override
  public boolean mayTraceChildren() {
    return modules.callsPtrace();
  }

  @Override
  public TracingDebugger forProcess(AgentProcess process) {
    return new NativeDebugger(launch, folder, modules.inheritedBy(process), gdb, false);
  }

  @Override
  public TracingDebugger forRecordedProcess(String memory) {
    NativeDebugger own = new NativeDebugger(launch, folder, modules.withNone(), gdb, false);
    own.recall(memory);
    return own;
  }

  @Override
  public Optional<Keepsakes> keepsakes() {
    return Optional.of(modules.keepsakes());
  }

  @Override
  public Tracer tracer() {
    return tracer;
  }

  /** AddressSanitizer would refuse to come after our libraries. */
  @Override
  public void adjust(Start start) {
    start.whileLoadingAlso("ASAN_OPTIONS", "verify_asan_link_order=0");
  }

  @Override
  public Optional<String> whyNoStops() {
    return modules.whyNoStops();
  }

  @Override
  public int placeBreakpoint(Path source, int line) {
    if (modules.firstStoppingLine(source).isEmpty()) {
      throw new DebugException("No code from this file is loaded, or justMyCode skips it.");
    }
    return modules
        .stoppingLineFrom(new SourceLine(source, line))
        .orElseThrow(() -> new DebugException("There is no code at or after line " + line + "."));
  }

  @Override
  public void checkFunction(String name) {
    if (tracer.linesOfFunction(name).stream()
        .allMatch(line -> modules.firstStoppingLine(line.file()).isEmpty())) {
      throw new DebugException("No function '" + name + "' with source is loaded.");
    }
  }

  @Override
  public Optional<String> doubtAboutCalls(String function) {
    JsonNode compiled = gdb.ask(Json.request("compiled").put("function", function)).path("result");
    if (compiled.path("inlined").asBoolean()) {
      throw new DebugException(
          "The compiler has inlined "
              + function
              + ", so its calls cannot be listed. Use hits on its first line, or build with -O0.");
    }
    return Optional.of(
            "If the compiler has turned any of these calls into a jump or a constant, that is left out.")
        .filter(any -> compiled.path("optimised").asBoolean());
  }

  @Override
  public Set<Path> knownSources() {
    return modules.sources();
  }

  @Override
  public Optional<Set<String>> functionsIn(Path source) {
    return modules
        .firstStoppingLine(source)
        .map(
            line ->
                gdb.ask(Json.request("functions").put("path", source.toString()).put("line", line)))
        .map(reply -> Set.copyOf(Json.bindAll(reply.path("result"), String.class)));
  }

  @Override
  public View view(Execution execution) {
    return new HelperView(
        execution,
        subject -> new GdbHelper(gdb, modules, subject),
        view -> Optional.of(new GdbMachine(view)));
  }

  @Override
  public List<Path> code() {
    return modules.installed().stream().map(each -> Path.of(each.file())).toList();
  }

  @Override
  public String memory() {
    return Json.write(modules.installed());
  }

  @Override
  public void recall(String memory) {
    Json.bindAll(Json.parse(memory), Modules.Installed.class).forEach(modules::recall);
  }

  @Override
  public void close() {
    gdb.close();
  }
}
