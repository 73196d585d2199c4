package io.pekkocic.internal.store;

import io.pekkocic.internal.store.format.MessageBatch;
import io.pekkocic.internal.store.format.StoredMember;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a member differs from the last line that was stored or loaded. The store asks for each part
 * once, just before it writes it, so nothing need be in its stored form before then.
 */
public interface MemberChange {
  String id();

  /** Whether the member leaves the line with its messages, before the rest applies. */
  default boolean removes() {
    return false;
  }

  /** Whether it loses its checkpoint, and keeps its messages. */
  default boolean dropsCheckpoint() {
    return false;
  }

  /** Returns its checkpoint, or null if that is unchanged. */
  default @Nullable StoredMember checkpoint() {
    return null;
  }

  /** Returns all its batches in the order of delivery, or null if they are unchanged. */
  default @Nullable List<MessageBatch> batches() {
    return null;
  }

  /**
   * Reads what the parts will be made from, to bring it into the processor's cache, and returns any
   * number that depends on it. In a large line, waiting for memory takes as long as encoding; the
   * store calls this for many changes in a row, so that those waits overlap.
   */
  default int preload() {
    return 0;
  }

  /** The member leaves the line. */
  record Removal(String id) implements MemberChange {
    @Override
    public boolean removes() {
      return true;
    }
  }
}
