package io.pekkocic.internal.actor;

import io.pekkocic.internal.group.NotStartedException;
import io.pekkocic.internal.line.Interval;
import io.pekkocic.internal.roster.Checkpoint;
import io.pekkocic.internal.roster.KeeperRequest;
import io.pekkocic.internal.roster.SavedState;
import io.pekkocic.internal.roster.SpawnRecord;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A member's way back to one checkpoint. It may have to wait at each step. */
final class Restoration {
  private final MemberParts parts;
  private final Checkpoint checkpoint;
  private boolean childrenRestored;

  /** Moves the member back in its queue. */
  Restoration(MemberParts parts, KeeperRequest.Restore order) {
    this.parts = parts;
    checkpoint = order.checkpoint();
    parts.reader().moveTo(checkpoint.position());
    if (order.afterFailure()) {
      parts.pacer().beCautious(parts.reader().index());
    }
  }

  /** A supervisor has stopped the children since. */
  void childrenLost() {
    childrenRestored = false;
  }

  /** Brings back the children and reads the state. Returns false if the member has to wait. */
  boolean prepare(Recovery<?> recovery) {
    try {
      if (!childrenRestored) {
        childrenRestored = recovery.restoreChildren(checkpoint.saved());
      }
      if (childrenRestored) {
        recovery.load(checkpoint.saved());
      } else {
        parts.reader().retrySchedule().lookAgain();
      }
      return childrenRestored;
    } catch (NotStartedException e) {
      parts.reader().retrySchedule().waitFor(e);
      return false;
    }
  }

  /** Begins the member's work after the checkpoint. Returns false if the keeper holds it back. */
  boolean resume() {
    if (!parts.tracker().open(true)) {
      return false;
    }
    parts.reader().stopRetrying();
    parts.tracker().continueFrom(checkpoint);
    parts.reader().flow();
    return true;
  }

  /** Makes a first start depend on the work that spawned the actor, if a member's did. */
  void receiveBirth(@Nullable SpawnRecord birth) {
    Interval bornIn = birth == null ? null : birth.interval();
    if (birth != null
        && bornIn != null
        && bornIn.belongsTo(parts.self().group())
        && checkpoint.saved().life() == SavedState.Life.UNBORN) {
      parts.tracker().receiveBirth(Objects.requireNonNull(birth.letter()), bornIn);
    }
  }
}
