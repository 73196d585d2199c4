package io.pekkocic.acceptance;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.SupervisorStrategy;
import org.apache.pekko.actor.typed.javadsl.Behaviors;

/** A supervisor, and on which side of {@code Checkpointed.member} it stands. */
record Supervision(SupervisorStrategy strategy, Side side) {
  enum Side {
    INSIDE,
    OUTSIDE,
    NOWHERE
  }

  static final SupervisorStrategy BACKOFF =
      SupervisorStrategy.restartWithBackoff(Duration.ofMillis(1), Duration.ofMillis(1), 0);
  static final Supervision RESTART_OUTSIDE =
      new Supervision(SupervisorStrategy.restart(), Side.OUTSIDE);
  static final Supervision NONE = new Supervision(SupervisorStrategy.stop(), Side.NOWHERE);

  static List<Side> sides() {
    return List.of(Side.INSIDE, Side.OUTSIDE);
  }

  /** Every way of restarting. */
  static List<Supervision> restarts() {
    return Stream.of(
            SupervisorStrategy.restart(),
            SupervisorStrategy.restart().withStopChildren(false),
            BACKOFF)
        .flatMap(strategy -> sides().stream().map(side -> new Supervision(strategy, side)))
        .toList();
  }

  <T> Behavior<T> inside(Behavior<T> behavior) {
    return side == Side.INSIDE ? Behaviors.supervise(behavior).onFailure(strategy) : behavior;
  }

  <T> Behavior<T> outside(Behavior<T> behavior) {
    return side == Side.OUTSIDE ? Behaviors.supervise(behavior).onFailure(strategy) : behavior;
  }
}
