package io.pekkocic.internal.roster;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The part of a checkpoint that is stored.
 *
 * @param context absent unless {@code Checkpointed.actor} made the member
 */
public record SavedState(
    Life life,
    @Nullable SavedValue state,
    List<SavedValue> stash,
    List<Child> children,
    @Nullable SavedContext context) {

  public static final SavedState UNBORN =
      new SavedState(Life.UNBORN, null, List.of(), List.of(), null);

  public List<SavedContext.Item> items() {
    return context == null ? List.of() : context.items();
  }

  /** How far the member has come. */
  public enum Life {
    UNBORN,
    RUNNING,
    /** It stopped itself, and its state waits for the next actor with its id. */
    STOPPED,
    /** It stopped for good. */
    FINISHED
  }

  /** An actor that the member spawned, and that may be a member too. */
  public record Child(String name, @Nullable Endpoint spawned, @Nullable MemberRecord known) {

    /** Returns the child, if it is still a member whose parent is {@code parent}. */
    public @Nullable MemberRecord memberUnder(MemberRecord parent) {
      MemberRecord child = known != null || spawned == null ? known : spawned.ledger();
      return child != null && !child.isDropped() && child.parent() == parent ? child : null;
    }
  }

  /** Returns the bytes of its state and its stash. */
  public long size() {
    return (state == null ? 0 : state.size()) + SavedValue.sizeOf(stash);
  }
}
