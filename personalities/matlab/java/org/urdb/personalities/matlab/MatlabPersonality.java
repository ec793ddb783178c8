package org.urdb.personalities.matlab;

import org.urdb.agent.Debugger;
import org.urdb.agent.Launch;
import org.urdb.agent.Personality;
import org.urdb.agent.SessionFolder;
import org.urdb.core.DebugException;
import org.urdb.personalities.Runtimes;

/** The Octave personality's dialect for MathWorks' MATLAB, written from its documentation alone. */
public final class MatlabPersonality implements Personality {
  static final String UNTRIED = "URDB's MATLAB dialect has never been run against MATLAB.";

  @Override
  public String name() {
    return "matlab";
  }

  /** A .m file goes to Octave unless the user asks for MATLAB. */
  @Override
  public boolean recognises(Launch launch) {
    return false;
  }

  @Override
  public Debugger prepare(Launch launch, SessionFolder folder) {
    return new MatlabDebugger(launch, folder, Matlab.find(launch));
  }

  @Override
  public String diagnose() {
    try {
      return Runtimes.diagnose((launch, folder) -> Matlab.find(launch)) + ". " + UNTRIED;
    } catch (DebugException missing) {
      throw new DebugException(missing.getMessage() + " " + UNTRIED, missing);
    }
  }
}
