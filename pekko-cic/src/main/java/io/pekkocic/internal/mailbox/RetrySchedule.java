package io.pekkocic.internal.mailbox;

import io.pekkocic.internal.group.Group;
import io.pekkocic.internal.group.NotStartedException;
import io.pekkocic.internal.roster.Endpoint;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.settings.Clock;
import java.time.Duration;
import org.apache.pekko.actor.typed.ActorSystem;

/** Schedules a member's retries, with exponential backoff. */
public final class RetrySchedule {
  private static final long LONGEST_MILLIS = 200;

  private final ActorSystem<?> system;
  private final MemberRecord self;
  private final Endpoint endpoint;
  private volatile boolean scheduled;
  private long millis;
  private long warnAt;

  RetrySchedule(MemberRecord self, Endpoint endpoint) {
    this.system = Group.of(self).system();
    this.self = self;
    this.endpoint = endpoint;
  }

  /** The keeper ends the wait for a member that does not start, and reports that. */
  public void waitFor(NotStartedException other) {
    lookAgain();
    if (Clock.now() >= warnAt) {
      warnAt = Clock.NEVER;
      self.group()
          .report()
          .delayed(
              "%s refers to %s, and waits for it to start".formatted(self, other.getMessage()));
    }
  }

  public void lookAgain() {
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

  private void wake() {
    scheduled = false;
    endpoint.nudge();
  }
}
