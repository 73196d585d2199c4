package io.pekkocic.acceptance.simulation;

import io.pekkocic.internal.roster.IntervalWork;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a member really did in one interval. A member's whole state is the number of its last work,
 * so a checkpoint says exactly what it remembers.
 */
final class Work {
  enum Fate {
    PENDING,
    STORED,
    UNDONE,
    LOST
  }

  /** A send or a receive. */
  record Deed(Message message, boolean sent) {}

  final int number;
  final Life life;
  final @Nullable Work previous;
  final IntervalWork interval;
  final List<Deed> deeds = new ArrayList<>();

  /** The member's previous work, its spawn, and the senders of what it received. */
  final List<Work> needs = new ArrayList<>();

  final List<Life> dismissed = new ArrayList<>();

  Fate fate = Fate.PENDING;

  /** The work that its checkpoint names: an earlier one, if nothing changed in this. */
  @Nullable Work state;

  boolean ended;
  boolean failed;
  boolean stops;
  boolean waitsForChild;
  int unreleasedReplies;
  long stuckUntil;

  Work(int number, Life life, IntervalWork interval) {
    this.number = number;
    this.life = life;
    this.interval = interval;
    previous = life.newest;
    state = stateAfter(previous);
    if (previous != null) {
      needs.add(previous);
    }
    if (life.bornIn != null) {
      needs.add(life.bornIn);
    }
  }

  static @Nullable Work stateAfter(@Nullable Work work) {
    return work == null ? null : work.state;
  }

  /** Tells whether a crash now would lose something that a member who is still there has done. */
  boolean isAtRisk() {
    return fate == Fate.PENDING && !deeds.isEmpty() && !life.isGone();
  }

  @Override
  public String toString() {
    return "w" + number + " of " + life;
  }
}
