package io.pekkocic.internal.group;

import io.pekkocic.GroupStatus;
import java.util.List;

/**
 * A group's status, with what explains it.
 *
 * @param stopped some of the members that the status counts as stopped, the refused ones first
 */
public record Diagnosis(GroupStatus status, Obstacle obstacle, List<Stopped> stopped) {

  /** What keeps the stored line from moving. */
  public enum Obstacle {
    /** The line is no older than the settings allow. */
    NONE,
    /** No line has been loaded, and the store has not failed yet. */
    LOADING,
    /** The group could not start, and does not try again. */
    CANNOT_START,
    TAKEN_OVER,
    STORE_FAILING,
    /** A write is taking long. */
    STORE_SLOW,
    /** The line is late, and waits for checkpoints of {@link GroupStatus#waitingFor}. */
    MEMBERS,
    /** The line is late, though every member in this JVM has taken its checkpoint. */
    COMMIT
  }

  /** A member that its own failure has stopped, or else the group's refusal. */
  public record Stopped(String member, boolean refused) {}
}
