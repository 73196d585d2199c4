package io.pekkocic.internal.store.format;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One member's checkpoint in a line.
 *
 * @param parent the id of the member that spawned this one, if a member did
 * @param stopped whether the member had stopped itself
 * @param state absent if the member is stateless or had not started
 * @param children the id of each child that is a member, by its actor name
 * @param context absent unless {@code Checkpointed.actor} made the member
 */
public record StoredMember(
    String id,
    @Nullable String parent,
    boolean stopped,
    @Nullable StoredValue state,
    List<StoredValue> stash,
    Map<String, String> children,
    @Nullable StoredContext context) {
  public static final int MAX_ID_LENGTH = 1000;

  /** Creates a checkpoint with no context, as all are in format 1. */
  public StoredMember(
      String id,
      @Nullable String parent,
      boolean stopped,
      @Nullable StoredValue state,
      List<StoredValue> stash,
      Map<String, String> children) {
    this(id, parent, stopped, state, stash, children, null);
  }
}
