package io.pekkocic.acceptance.simulation;

import static io.pekkocic.internal.settings.Clock.MILLISECOND;

import io.pekkocic.internal.settings.Clock;
import io.pekkocic.internal.settings.GroupSettings;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Checks that work reaches the store in time: in two seconds under the default settings.
 *
 * <p>The time runs only while the store keeps up. A stuck member excuses just the work that depends
 * on its own, so this also checks that the line moves around it.
 */
final class AgeOracle {
  /** What the promise leaves for a round and a write, beyond the greatest lag and one interval. */
  private static final long MARGIN = 500 * MILLISECOND;

  private final World world;
  private final Journal journal;
  private final long allowed;
  private final List<Work> justStored = new ArrayList<>();
  private long storeTroubledUntil;

  AgeOracle(World world, Journal journal) {
    this.world = world;
    this.journal = journal;
    GroupSettings settings = world.plan.settings;
    allowed = Clock.nanos(settings.maxLag()) + Clock.nanos(settings.commitInterval()) + MARGIN;
  }

  void storeIsTroubledUntil(long time) {
    storeTroubledUntil = Math.max(storeTroubledUntil, time);
  }

  void stored(Work work) {
    justStored.add(work);
  }

  void checkJustStored() {
    justStored.stream().filter(it -> !it.deeds.isEmpty() && !it.life.isGone()).forEach(this::check);
    justStored.clear();
    for (Work work : journal.ofThisProcess()) {
      if (work.stuckUntil > world.now() && work.fate == Work.Fate.PENDING) {
        world.mark(Mark.LINE_STORED_AROUND_STUCK_MEMBER);
      }
    }
  }

  /** The process has crashed. */
  void checkUnstored() {
    journal.ofThisProcess().stream().filter(Work::isAtRisk).forEach(this::check);
  }

  private void check(Work work) {
    long start = Math.max(work.interval.openedAt(), storeTroubledUntil);
    if (world.now() - start > allowed / 2) {
      long age = world.now() - Math.max(start, excusedUntil(work, new HashSet<>()));
      world.check(age <= allowed, "%s was outside the store for %d ms", work, age / MILLISECOND);
      if (world.plan.hasDefaultTimes) {
        world.tally().aged(age);
      }
    }
  }

  private long excusedUntil(Work work, Set<Work> seen) {
    if (!journal.isOfThisProcess(work) || !seen.add(work)) {
      return 0;
    }
    // No child starts during a rollback, and a rollback waits for every stuck member.
    long until =
        Math.max(
            work.stuckUntil, work.failed || work.waitsForChild ? journal.rollingBackUntil() : 0);
    for (Work needed : work.needs) {
      until = Math.max(until, excusedUntil(needed, seen));
    }
    return until;
  }
}
