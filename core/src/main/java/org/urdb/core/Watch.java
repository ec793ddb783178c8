package org.urdb.core;

/** An expression, bound to the frame in which the user asked for it. */
public interface Watch {
  /** A value as the user sees it, and a digest of all that it holds. */
  record Reading(String text, String digest) {
    /** The expression's variables do not exist. */
    public static final Reading ABSENT = new Reading("(not defined)", "");

    boolean differsFrom(Reading other) {
      return !digest.equals(other.digest);
    }
  }

  /** The call whose local variables it uses, or zero. */
  long call();

  /** The thread that its call is in, if that is known. */
  default long thread() {
    return Filter.ANY_THREAD;
  }

  /** Evaluates it, leaving the execution as it is. */
  Reading read(Execution execution);

  /** A condition that holds at least wherever the value is not this one; empty if there is none. */
  String conditionForChange(Reading from);
}
