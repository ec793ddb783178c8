package org.urdb.personalities.pdb;

import java.nio.file.Path;
import java.util.Optional;
import org.urdb.agent.Debugger;
import org.urdb.agent.Launch;
import org.urdb.agent.Personality;
import org.urdb.agent.SessionFolder;
import org.urdb.personalities.Runtimes;

/** Python, on CPython 3.9 to 3.15. */
public final class PdbPersonality implements Personality {
  @Override
  public String name() {
    return "pdb";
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
    return new PythonDebugger(launch, folder, Interpreter.find(launch, folder));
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
