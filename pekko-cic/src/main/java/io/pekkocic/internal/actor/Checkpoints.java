package io.pekkocic.internal.actor;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.mailbox.Tracker;
import io.pekkocic.internal.roster.SavedState;
import org.jspecify.annotations.Nullable;

/** Takes a member's checkpoints. */
final class Checkpoints {
  private Checkpoints() {}

  /** Ends the member's interval. Returns null, or else the reason why it cannot be saved. */
  static @Nullable CheckpointException take(BehaviorRunner<?> member, SavedState.Life life) {
    Tracker tracker = member.tracker();
    try {
      SavedState saved = tracker.lastSaved();
      if (tracker.isEventful() || saved.life() != life) {
        long began = member.pacer().beginSaving();
        saved = member.recovery().save(life);
        member.pacer().endSaving(began);
      }
      tracker.checkpoint(saved, member.reader().position());
      return null;
    } catch (Exception | StackOverflowError | AssertionError e) {
      return tracker.refuse("cannot be saved", e);
    }
  }
}
