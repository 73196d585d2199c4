package io.pekkocic.internal.store.plugin;

import java.io.IOException;
import java.util.Set;

/** A store that is read directly, not through a plugin, and so can tell what it holds. */
public interface ListedSnapshots extends SnapshotSource {

  /** The persistence ids in the store. */
  Set<String> streams() throws IOException;

  /** Takes a fresh look at a store that may be changing. */
  interface Opener {
    ListedSnapshots open() throws IOException;
  }
}
