package io.pekkocic.internal.roster;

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
    MemberRecord ledger,
    Endpoint endpoint,
    @Nullable IntervalWork work,
    @Nullable Letter letter,
    Culprit culprit,
    Throwable cause,
    boolean refusal) {}
