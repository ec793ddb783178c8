package org.urdb.personalities.pdb;

import java.nio.file.Path;
import java.util.Optional;
import org.urdb.agent.Debugger;
import org.urdb.agent.Launch;
import org.urdb.agent.Personality;
import org.urdb.agent.SessionFolder;
import org.urdb.agent.TracingDebugger;
import org.urdb.agent.recording.Reopening;
import org.urdb.personalities.Json;
import org.urdb.personalities.Runtimes;
import org.urdb.personalities.counting.CountingDebugger;
import org.urdb.personalities.counting.RecordedInterpreter;
import org.urdb.personalities.prompt.DescribedPersonality;

/** Python, on CPython 3.9 to 3.15. */
public final class PdbPersonality implements Personality {
  static final String NAME = "pdb";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public boolean recognises(Launch launch) {
    return launch.module().isPresent()
        || launch.program().orElseThrow().toString().matches("(?is).*\\.pyw?");
  }

  @Override
  public boolean isInterpreter(Path executable) {
    return executable.getFileName().toString().matches("python[\\d.]*[dt]?(-dbg)?");
  }

  @Override
  public Debugger prepare(Launch launch, SessionFolder folder) {
    try {
      return new PythonDebugger(launch, folder, Interpreter.find(launch, folder));
    } catch (Runtimes.Unfit unfit) {
      return DescribedPersonality.inPlaceOfTracer("stock-pdb", unfit, launch, folder);
    }
  }

  @Override
  public TracingDebugger reopen(Reopening recorded) {
    return new RecordedInterpreter(
        recorded,
        PythonDebugger.LANGUAGE,
        source -> {
          String path = recorded.mirror().recorded(source).toString();
          return Interpreter.spansOf(
              CountingDebugger.ask(recorded.firstStop(), Json.request("lines").put("path", path)));
        });
  }

  @Override
  public Optional<Path> unpackSample(SessionFolder folder) {
    return Optional.of(folder.unpack(PdbPersonality.class, "sample.py"));
  }

  @Override
  public String diagnose() {
    return Runtimes.diagnose(Interpreter::find);
  }
}
