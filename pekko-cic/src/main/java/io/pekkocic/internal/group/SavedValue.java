package io.pekkocic.internal.group;

import io.pekkocic.internal.codec.Encoded;
import io.pekkocic.internal.store.format.StoredValue;

/** A serialized state or stashed message. */
public sealed interface SavedValue {

  /** Saved in this run, so its references are live ones. */
  record Taken(Encoded value) implements SavedValue {}

  /** Loaded from the store, so its references are names. */
  record Loaded(StoredValue value) implements SavedValue {}
}
