package io.pekkocic.internal.roster;

import io.pekkocic.internal.line.Position;
import io.pekkocic.protocol.Protocol;

/**
 * All that a member needs to continue from one point, in memory.
 *
 * @param protocol never changed; a member continues with a copy
 */
public record Checkpoint(SavedState saved, Position position, Protocol protocol) {}
