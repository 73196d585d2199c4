package io.pekkocic.internal.roster;

/**
 * When an interval begins, and how its member would like it to end.
 *
 * @param dueAt when it is to be asked for a basic checkpoint
 * @param groupsPace whether that time is the group's setting, so that a round may stand in for it
 * @param extraMessages how many messages more than a small member's would pay for its checkpoint
 */
public record Timing(long now, long dueAt, boolean groupsPace, int extraMessages) {}
