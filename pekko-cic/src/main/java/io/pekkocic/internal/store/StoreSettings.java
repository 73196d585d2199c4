package io.pekkocic.internal.store;

import java.time.Duration;
import java.util.OptionalLong;

/**
 * Where and how a group's lines are kept.
 *
 * @param plugin the config path of a Pekko Persistence snapshot store plugin
 * @param timeout how long to wait for one read or write of the plugin
 * @param startLine the kept line to load, or empty for the newest
 * @param requiresLine whether a store that holds no line of the group is refused
 */
public record StoreSettings(
    String plugin, int keepLines, Duration timeout, OptionalLong startLine, boolean requiresLine) {}
