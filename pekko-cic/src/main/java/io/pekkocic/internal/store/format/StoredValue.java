package io.pekkocic.internal.store.format;

import java.util.List;

/**
 * A serialized state or message.
 *
 * @param refs the actor references in it; the bytes hold only their positions in this list
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to copy.
public record StoredValue(int serializerId, String manifest, byte[] bytes, List<StoredRef> refs) {}
