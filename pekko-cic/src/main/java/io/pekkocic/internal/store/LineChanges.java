package io.pekkocic.internal.store;

import io.pekkocic.internal.store.format.MessageBatch;
import io.pekkocic.internal.store.format.StoredMember;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * How a line differs from the last one that was stored or loaded.
 *
 * @param inTransit for each receiver whose messages in transit changed, all its batches in the
 *     order of delivery; an empty list means none
 * @param removed members that leave the line, with their messages; applied before the rest
 */
public record LineChanges(
    List<StoredMember> members, Map<String, List<MessageBatch>> inTransit, Set<String> removed) {}
