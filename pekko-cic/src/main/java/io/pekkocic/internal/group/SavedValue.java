package io.pekkocic.internal.group;

import io.pekkocic.internal.codec.Encoded;
import io.pekkocic.internal.store.format.StoredValue;
import java.util.List;

/** A serialized state or stashed message. */
public sealed interface SavedValue {

  int size();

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
    public int size() {
      return value.bytes().length;
    }
  }

  /** Loaded from the store, so its references are names. */
  record Loaded(StoredValue value) implements SavedValue {
    @Override
    public int size() {
      return value.bytes().length;
    }
  }
}
