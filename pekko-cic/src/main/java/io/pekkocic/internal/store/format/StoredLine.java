package io.pekkocic.internal.store.format;

import java.time.Instant;
import java.util.List;
import java.util.Map;

/**
 * A whole line, as loaded.
 *
 * @param inTransit by receiver, which need not be among the members
 */
public record StoredLine(
    long number,
    Instant storedAt,
    Map<String, StoredMember> members,
    Map<String, List<MessageBatch>> inTransit) {}
