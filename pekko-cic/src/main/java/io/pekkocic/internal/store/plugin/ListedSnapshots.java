package io.pekkocic.internal.store.plugin;

import java.io.Closeable;
import java.io.IOException;
import java.util.Set;

/** A store that is used directly, not through a plugin, and so can tell what it holds. */
public interface ListedSnapshots extends Snapshots, HeldSnapshots, Closeable {
  /** The persistence ids in the store. */
  Set<String> streams() throws IOException;
}
