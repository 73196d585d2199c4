package io.pekkocic.internal.roster;

import io.pekkocic.CheckpointException;

/** What the keeper wants of a member. A new order replaces one that has not been taken. */
public sealed interface KeeperRequest {

  /**
   * Start, or start again, from a checkpoint.
   *
   * @param afterFailure whether to checkpoint often at first, so that the group gets further
   */
  record Restore(Checkpoint checkpoint, boolean afterFailure) implements KeeperRequest {}

  /** Stop as the member wanted to: no rollback can undo that any more. */
  record Finish() implements KeeperRequest {}

  /** Handle nothing until the next order, if any comes: the member has no state in the group. */
  record Halt() implements KeeperRequest {}

  /** Stop as failed. */
  record Refuse(CheckpointException cause) implements KeeperRequest {}
}
