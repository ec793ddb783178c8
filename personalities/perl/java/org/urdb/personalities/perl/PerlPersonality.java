package org.urdb.personalities.perl;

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

/** Perl 5, through the statement hooks of {@code perl -d}. */
public final class PerlPersonality implements Personality {
  static final String NAME = "perl";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public boolean recognises(Launch launch) {
    return launch.program().filter(file -> file.toString().matches("(?is).*\\.(pl|t)")).isPresent();
  }

  @Override
  public boolean isInterpreter(Path executable) {
    return executable.getFileName().toString().matches("perl(5[\\d.]*)?");
  }

  @Override
  public Debugger prepare(Launch launch, SessionFolder folder) {
    try {
      return new PerlDebugger(launch, folder, Perl.find(launch, folder));
    } catch (Runtimes.Unfit unfit) {
      return DescribedPersonality.inPlaceOfTracer("stock-perl", unfit, launch, folder);
    }
  }

  @Override
  public TracingDebugger reopen(Reopening recorded) {
    return new RecordedInterpreter(
        recorded, PerlDebugger.LANGUAGE, source -> PerlStatements.in(Sources.linesOf(source)));
  }

  @Override
  public Optional<Path> unpackSample(SessionFolder folder) {
    return Optional.of(folder.unpack(PerlPersonality.class, "sample.pl"));
  }

  @Override
  public String diagnose() {
    return Runtimes.diagnose(Perl::find);
  }
}
