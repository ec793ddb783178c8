package org.urdb.personalities.octave;

import java.nio.file.Path;
import java.util.Optional;
import org.urdb.agent.Debugger;
import org.urdb.agent.Launch;
import org.urdb.agent.Personality;
import org.urdb.agent.SessionFolder;
import org.urdb.agent.TracingDebugger;
import org.urdb.agent.recording.Reopening;
import org.urdb.personalities.Runtimes;
import org.urdb.personalities.counting.RecordedInterpreter;
import org.urdb.personalities.counting.Sources;
import org.urdb.personalities.prompt.DescribedPersonality;

/** The MATLAB language, on GNU Octave. */
public final class OctavePersonality implements Personality {
  static final String NAME = "octave";

  @Override
  public String name() {
    return NAME;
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
    try {
      return new OctaveDebugger(launch, folder, Octave.find(launch, folder));
    } catch (Runtimes.Unfit unfit) {
      return DescribedPersonality.inPlaceOfTracer("stock-octave", unfit, launch, folder);
    }
  }

  @Override
  public TracingDebugger reopen(Reopening recorded) {
    return new RecordedInterpreter(
        recorded, OctaveDebugger.LANGUAGE, source -> OctaveStatements.in(Sources.linesOf(source)));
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
