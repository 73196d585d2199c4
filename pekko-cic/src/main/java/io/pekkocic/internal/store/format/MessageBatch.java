package io.pekkocic.internal.store.format;

import java.util.List;
import java.util.function.Supplier;

/**
 * Messages to one member that came to be in transit with the same line. A batch is written once,
 * however many lines a long backlog outlasts.
 *
 * @param number unique among the member's batches; a number always means the same messages
 * @param delivered how many of its first messages are no longer in transit
 * @param messages all of its messages; asked for only if the store does not hold the batch yet
 */
public record MessageBatch(long number, int delivered, Supplier<List<StoredMessage>> messages) {}
