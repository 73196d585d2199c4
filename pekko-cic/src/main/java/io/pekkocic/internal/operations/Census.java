package io.pekkocic.internal.operations;

import io.pekkocic.internal.store.format.StoredEntry;

/**
 * How much a line holds.
 *
 * @param messages those in transit and those set aside
 */
public record Census(long members, long messages) {
  static final Census EMPTY = new Census(0, 0);

  Census plus(StoredEntry entry) {
    return new Census(
        members + (entry.member() == null ? 0 : 1), messages + entry.inTransit().size());
  }
}
