package org.urdb.core;

import java.util.List;
import java.util.Optional;

/** An expression, bound to the frame in which the user asked for it. */
public interface Watch {
  /** A value as the user sees it, and a digest of all that it holds. */
  record Reading(String text, String digest) {
    /** The expression's variables do not exist. */
    public static final Reading ABSENT = new Reading("(not defined)", "");

    /** If not, the text says why. */
    public boolean hasValue() {
      return !digest.isEmpty();
    }

    public boolean differsFrom(Reading other) {
      return !digest.equals(other.digest);
    }
  }

  /** A value, and the name and the digest of each of its direct parts, such as [3] or .next. */
  record Outline(String text, Kind kind, List<String> names, List<String> digests) {
    /** How the parts are told apart. A set's are named by their text. */
    public enum Kind {
      WHOLE,
      LIST,
      MAP,
      SET
    }
  }

  /** The call whose local variables it uses, or zero. */
  long call();

  /** The thread that its call is in, if that is known. */
  default long thread() {
    return Filter.ANY_THREAD;
  }

  /** What tells the tracer the object that it follows, if that can be made and can die. */
  default List<Long> identity() {
    return List.of();
  }

  /** Whether it follows memory in its call's frame, which other calls use before and after. */
  default boolean followsStack() {
    return false;
  }

  /** The address and the size of its value, if that is all in one place that stays put. */
  default List<Long> memory() {
    return List.of();
  }

  /** Why it reads its text afresh, though it was asked to follow an object. Else empty. */
  default String caveat() {
    return "";
  }

  /** The part of its text that names what holds the value, and a digest of which object that is. */
  default Optional<Reading> owner(Execution execution) {
    return Optional.empty();
  }

  /** For one replay. It may use the tracer if it is to be {@code quick}. */
  default Sampler sampler(boolean quick) {
    return Sampler.of(this);
  }

  /** Evaluates it, leaving the execution as it is. */
  Reading read(Execution execution);

  /** A condition that holds at least wherever the value is not this one; empty if there is none. */
  String conditionForChange(Reading from);

  /** Of the part that these indexes lead to, outline by outline. Nothing if that cannot be told. */
  default Optional<Outline> outline(Execution execution, List<Integer> path) {
    return Optional.empty();
  }

  /** Whether {@link #isInGeneratedCode} is worth asking. */
  default boolean mayMeetGeneratedCode() {
    return false;
  }

  /** Whether the execution is in code that a compiler has written for the user. */
  default boolean isInGeneratedCode(Execution execution) {
    return false;
  }
}
