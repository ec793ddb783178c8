package org.urdb.core;

import java.util.Optional;

/** Where the user is: at the present with the real process, or in the past with a replay. */
final class Traveller implements AutoCloseable {
  private final Present present;
  private final Past past;
  private Replay replay;
  private Moment moment;

  Traveller(Present present, Past past, Moment moment) {
    this.present = present;
    this.past = past;
    this.moment = moment;
  }

  Moment moment() {
    return moment;
  }

  boolean isAtPresent() {
    return moment.equals(past.history.present());
  }

  Cursor cursor() {
    if (isAtPresent() && !present.hasEnded()) {
      return present;
    }
    if (replay == null) {
      replay = past.visit(moment);
    }
    return replay;
  }

  /** Stays where it is if the moment cannot be reached. */
  void goTo(Moment target) {
    // An engine that runs one replay at a time would otherwise have to set this one aside.
    close();
    replay = target.equals(past.history.present()) ? null : past.show(target);
    moment = replay == null ? target : replay.passed();
  }

  /** Stays where it is if the part of the move that is in the past fails. */
  Landing go(ForwardMove move) {
    Optional<Landing> landing = goInPast(move, past.history.present());
    if (landing.isPresent() || present.hasEnded()) {
      return landing.orElse(Landing.of(Landing.Reason.EXIT));
    }
    past.host.leavesPast();
    try {
      return move.run(present, past.host);
    } finally {
      if (present.halt().cause() != Halt.Cause.ENDED) {
        present.record();
      }
      moment = past.history.present();
    }
  }

  Optional<Landing> goInPast(ForwardMove move, Moment limit) {
    if (!moment.isBefore(limit)) {
      return Optional.empty();
    }
    Replay moving = (Replay) cursor();
    try {
      Optional<Landing> landing = move.replay(moving, limit);
      if (moving.halt().at() instanceof Moment counted
          && counted.isBefore(past.history.present())) {
        past.confirm(moving);
        moment = counted;
      } else {
        goTo(past.locate(moving.halt().at(), moving.passed()));
      }
      return landing;
    } catch (RuntimeException failure) {
      close();
      throw failure;
    }
  }

  /** Drops the replay. It is made again when it is next needed. */
  @Override
  public void close() {
    if (replay != null) {
      replay.close();
      replay = null;
    }
  }
}
