package io.pekkocic.internal.member;

import io.pekkocic.internal.keeper.Clock;
import io.pekkocic.internal.keeper.Endpoint;
import io.pekkocic.internal.keeper.Ledger;
import io.pekkocic.internal.keeper.NotStartedException;
import java.time.Duration;
import org.apache.pekko.actor.typed.ActorSystem;

/** Has a member look again, ever less often, at something that it waits for without blocking. */
final class Patience {
  private static final long LONGEST_MILLIS = 200;

  private final ActorSystem<?> system;
  private final Ledger self;
  private final Endpoint endpoint;
  private volatile boolean scheduled;
  private long millis;
  private long warnAt;

  Patience(ActorSystem<?> system, Ledger self, Endpoint endpoint) {
    this.system = system;
    this.self = self;
    this.endpoint = endpoint;
  }

  void waitFor(NotStartedException other) {
    lookAgain();
    if (Clock.now() >= warnAt) {
      warnAt = Clock.NEVER;
      self.group()
          .report()
          .delayed(
              "%s refers to %s, and waits for it to start. Start it, or drop it with CheckpointGroup.forget"
                  .formatted(self, other.getMessage()));
    }
  }

  void lookAgain() {
    if (millis == 0) {
      warnAt = Clock.now() + Clock.nanos(self.group().settings().claimTimeout());
    }
    millis = Math.min(millis * 2 + 1, LONGEST_MILLIS);
    if (!scheduled) {
      scheduled = true;
      system
          .scheduler()
          .scheduleOnce(Duration.ofMillis(millis), this::wake, system.executionContext());
    }
  }

  void reset() {
    millis = 0;
  }

  private void wake() {
    scheduled = false;
    endpoint.nudge();
  }
}
