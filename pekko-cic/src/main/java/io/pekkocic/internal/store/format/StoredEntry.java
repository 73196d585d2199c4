package io.pekkocic.internal.store.format;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that a line holds for one member. With no checkpoint and no messages, it holds nothing.
 *
 * @param inTransit in the order of delivery
 */
public record StoredEntry(String id, @Nullable StoredMember member, List<StoredMessage> inTransit) {

  public static StoredEntry empty(String id) {
    return new StoredEntry(id, null, List.of());
  }
}
