package org.urdb.personalities.gdb.binary;

/** A saved process knows its sites by number, so it must be planned again by the same rules. */
public enum StopRules {
  /** Of saved format 1: the line table alone decides. */
  BY_LINES,

  /** The jumps between the lines count too. */
  BY_JUMPS
}
