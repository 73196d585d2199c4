package io.pekkocic.internal.store.layers;

import io.pekkocic.internal.store.format.DamageException;
import org.jspecify.annotations.Nullable;

/** What a writer remembers of its members' stored entries, as a commit edits it. */
public interface EntryIndex {
  /** Takes a member's entry out of the index. All its parts are marked as inherited. */
  @Nullable Entry remove(String id) throws DamageException;

  void add(Entry entry);
}
