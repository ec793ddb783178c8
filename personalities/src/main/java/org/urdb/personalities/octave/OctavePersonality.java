package org.urdb.personalities.octave;

import java.nio.file.Path;
import java.util.Optional;
import org.urdb.agent.Debugger;
import org.urdb.agent.Launch;
import org.urdb.agent.Personality;
import org.urdb.agent.SessionFolder;
import org.urdb.personalities.Runtimes;

/** The MATLAB language, on GNU Octave. */
public final class OctavePersonality implements Personality {
  @Override
  public String name() {
    return "octave";
  }

  @Override
  public boolean recognises(Launch launch) {
    return launch.program().filter(file -> file.toString().endsWith(".m")).isPresent();
  }

  @Override
  public boolean isInterpreter(Path executable) {
    return executable.getFileName().toString().matches("octave(-cli)?(-[\\d.]+)?");
  }

  @Override
  public Debugger prepare(Launch launch, SessionFolder folder) {
    return new OctaveDebugger(launch, folder, Octave.find(launch, folder));
  }

  @Override
  public Optional<Path> unpackSample(SessionFolder folder) {
    return Optional.of(folder.unpack(OctavePersonality.class, "sample.m"));
  }

  @Override
  public String diagnose() {
    return Runtimes.diagnose(Octave::find);
  }
}
