package org.urdb.personalities.gdb.binary;

import java.util.Optional;
import java.util.Set;

/**
 * An instruction at which the tracer may put a trap.
 *
 * @param line the line whose breakpoints are hit here, if any
 */
public record Site(long address, Set<Role> roles, Optional<SourceLine> line) {
  /** What a site stands for, as in native.h. */
  public enum Role {
    STOP(1),
    RETURN(2),
    FIRST(4),
    LOOPED_FIRST(8),
    OPENER(16);

    private final int bit;

    Role(int bit) {
      this.bit = bit;
    }
  }

  public boolean mayOpenCall() {
    return roles.contains(Role.FIRST) || roles.contains(Role.LOOPED_FIRST);
  }

  int roleBits() {
    int bits = 0;
    for (Role role : roles) {
      bits |= role.bit;
    }
    return bits;
  }
}
