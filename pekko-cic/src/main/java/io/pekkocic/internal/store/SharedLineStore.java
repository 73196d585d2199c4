package io.pekkocic.internal.store;

import io.pekkocic.internal.store.format.StoredEntry;
import java.io.IOException;
import java.util.Collection;
import java.util.OptionalLong;
import java.util.Set;

/**
 * Keeps the lines of a group that spans a cluster, in the same format as {@link LineStore} does. It
 * reads members on demand, and keeps nothing in memory for each. Calls block, and come from one
 * thread. Failures are as for {@link LineStore}.
 */
public interface SharedLineStore extends AutoCloseable {

  /**
   * Takes over from any earlier writer, whose commits fail from now on, and checks the newest line.
   * It comes first, and may be called again after an {@code IOException}.
   *
   * @param knownLine a line that the caller knows to have been stored, or zero. A store that has
   *     not got that far counts as unreachable.
   */
  Opened open(long knownLine) throws IOException;

  /** Returns a member's entry in the line that was last stored or opened. */
  StoredEntry find(String id) throws IOException;

  /** Stores the next line, in which these entries replace their members' earlier ones whole. */
  LineStore.Receipt commit(Collection<StoredEntry> changed) throws IOException;

  /** Tells whether a call has failed because another process opened the store. For any thread. */
  boolean wasSuperseded();

  String description();

  @Override
  void close();

  /**
   * What was found.
   *
   * @param run higher than that of any writer before, and below 2^23
   * @param line empty only if the store has never held a line of this group
   * @param withMail the members that have messages in transit
   */
  record Opened(long run, OptionalLong line, int members, long messages, Set<String> withMail) {}
}
