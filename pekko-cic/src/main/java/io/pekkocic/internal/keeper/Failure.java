package io.pekkocic.internal.keeper;

import io.pekkocic.internal.line.Letter;
import org.jspecify.annotations.Nullable;

/**
 * A member's live state is lost.
 *
 * @param work what it had done since its last checkpoint, if anything
 * @param letter what it was handling, if anything
 * @param refusal whether the library refused to go on, so that trying again cannot help
 */
public record Failure(
    Ledger ledger,
    Endpoint endpoint,
    @Nullable Work work,
    @Nullable Letter letter,
    Throwable cause,
    boolean refusal) {}
