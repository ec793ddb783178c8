package org.urdb.agent;

import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.urdb.core.Goal;
import org.urdb.core.Halt;
import org.urdb.core.Landmark;
import org.urdb.core.Moment;
import org.urdb.core.Position;

/** Reads the halt lines and writes the run commands of halt.c. */
public final class Halts {
  private static final long NOWHERE = 0;
  private static final long MOMENT = 1;

  private static final List<Halt.Cause> CAUSES = List.of(Halt.Cause.values());

  /** As urdb_flag in agent.h. */
  private static final Map<Halt.Flag, Integer> FLAG_BITS =
      Map.of(
          Halt.Flag.AT_STOP,
          1,
          Halt.Flag.OPENS_CALL,
          2,
          Halt.Flag.SEAM,
          4,
          Halt.Flag.SHARED,
          8,
          Halt.Flag.THREADED,
          32,
          Halt.Flag.ENDS_CALL,
          64);

  private static final int NEW_CODE_BIT = 16;

  private Halts() {}

  /** A halt, and whether the tracer needs to hear about new code before going on. */
  record Report(Halt halt, boolean newCode, long passedOver) {}

  public static Halt haltIn(Reply reply) {
    return read(reply).halt();
  }

  static Report read(Reply reply) {
    Halt.Cause cause = CAUSES.get((int) reply.number());
    long bits = reply.number();
    Set<Halt.Flag> flags = EnumSet.copyOf(FLAG_BITS.keySet());
    flags.removeIf(flag -> (bits & FLAG_BITS.get(flag)) == 0);
    Halt halt =
        new Halt(
            cause,
            flags,
            position(reply),
            position(reply),
            reply.number(),
            reply.number(),
            Duration.ofNanos(reply.number()),
            reply.number(),
            reply.text());
    return new Report(halt, (bits & NEW_CODE_BIT) != 0, reply.hasMore() ? reply.number() : 0);
  }

  static Position position(Reply reply) {
    long kind = reply.number();
    long tick = reply.number();
    List<Long> event = List.of(kind, reply.number(), reply.number(), reply.number());
    return kind == MOMENT
        ? new Moment(tick, event.get(1), event.get(2))
        : new Landmark(tick, event);
  }

  public static Command run(Goal goal) {
    List<Long> event = List.of(NOWHERE, 0L, 0L, 0L);
    if (goal.limit().orElse(null) instanceof Moment moment) {
      event = List.of(MOMENT, moment.stop(), moment.after(), 0L);
    } else if (goal.limit().orElse(null) instanceof Landmark landmark) {
      event = landmark.event();
    }
    Command command = new Command("run").add(goal.limit().map(Position::tick).orElse(0L));
    event.forEach(command::add);
    return command
        .add(goal.thread())
        .add(goal.slice().toNanos())
        .add(goal.patience().toNanos())
        .add(goal.scouting())
        .add(goal.toPassOver());
  }
}
