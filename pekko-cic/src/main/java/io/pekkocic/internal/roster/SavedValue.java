package io.pekkocic.internal.roster;

import io.pekkocic.internal.codec.Encoded;
import io.pekkocic.internal.store.format.StoredValue;
import java.util.List;

/** A serialized state or stashed message. */
public sealed interface SavedValue {

  byte[] bytes();

  default int size() {
    return bytes().length;
  }

  static long sizeOf(List<SavedValue> values) {
    long bytes = 0;
    for (SavedValue value : values) {
      bytes += value.size();
    }
    return bytes;
  }

  /** Saved in this run, so its references are live ones. */
  record Taken(Encoded value) implements SavedValue {
    @Override
    public byte[] bytes() {
      return value.bytes();
    }
  }

  /** Loaded from the store, so its references are names. */
  record Loaded(StoredValue value) implements SavedValue {
    @Override
    public byte[] bytes() {
      return value.bytes();
    }
  }
}
