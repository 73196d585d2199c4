package io.pekkocic.internal.roster;

import io.pekkocic.internal.line.Letter;

/**
 * A letter fails because of a message that it unstashes.
 *
 * @param place of that message among all that the member has stashed just before the letter
 */
public record StashBlame(Letter trigger, int place, String cause) {}
