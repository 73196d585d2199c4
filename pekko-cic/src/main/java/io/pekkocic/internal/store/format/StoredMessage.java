package io.pekkocic.internal.store.format;

/**
 * A message in transit across a line.
 *
 * @param adapted whether it was sent to the receiver's message adapter
 */
public record StoredMessage(String sender, boolean adapted, StoredValue value) {}
