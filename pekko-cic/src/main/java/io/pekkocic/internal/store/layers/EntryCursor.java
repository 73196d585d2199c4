package io.pekkocic.internal.store.layers;

import io.pekkocic.internal.store.format.DamageException;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gives entries in {@link Entry#ORDER}, reading no further ahead than it must. */
public interface EntryCursor {

  /** Returns the next entry, or null at the end. */
  @Nullable Entry next() throws IOException, DamageException;

  static EntryCursor of(List<Entry> sorted) {
    Iterator<Entry> entries = sorted.iterator();
    return () -> entries.hasNext() ? entries.next() : null;
  }
}
