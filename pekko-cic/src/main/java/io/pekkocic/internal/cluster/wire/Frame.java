package io.pekkocic.internal.cluster.wire;

import io.pekkocic.internal.store.format.StoredEntry;
import io.pekkocic.internal.store.format.StoredMessage;
import io.pekkocic.protocol.Stamp;
import java.util.List;

/** One thing said over a link. Nodes are named by their actors' serialized references. */
public sealed interface Frame {

  // Between nodes.

  /**
   * A message between members.
   *
   * @param interval names, in the whole cluster, the interval that sent it
   */
  record Mail(String to, StoredMessage message, long round, long interval, Stamp stamp)
      implements Frame {}

  /** No mail from before this round follows. */
  record Marker(long round) implements Frame {}

  // From a node to the coordinator.

  /** An actor for this member has started here. */
  record Acquire(String id) implements Frame {}

  /** The granted member can take mail here now. */
  record Installed(String id) implements Frame {}

  /** Where does mail for this member go? */
  record Locate(String id) implements Frame {}

  /** No actor will run this member here any more, so it can move. */
  record Vacated(String id) implements Frame {}

  /** Someone waits for this round. */
  record WantRound(long round) implements Frame {}

  /** A member has failed here. */
  record Failed() implements Frame {}

  /** All work from before this round has ended here, and all its mail has arrived. */
  record Reached(long round) implements Frame {}

  /** The members here that changed with the last {@link Settle}. */
  record Changes(List<StoredEntry> entries) implements Frame {}

  /** The intervals here that the last {@link Undo} undid. */
  record Undone(List<Long> intervals) implements Frame {}

  /** This node has nothing left, and wants to go. */
  record Leave() implements Frame {}

  // From the coordinator to a node.

  /** The node takes part, from this round. */
  record Welcome(long round) implements Frame {}

  /** What the coordinator found in the store. The line's number is 0 if it held none. */
  record Recovered(long line, int members, long messages, long nanos) implements Frame {}

  /** The node keeps this member from now on, as the protocol's process with this number. */
  record Grant(StoredEntry entry, int process) implements Frame {}

  record Located(String id, String node, int process) implements Frame {}

  /** Another node has an actor for this member. */
  record Vacate(String id) implements Frame {}

  /**
   * Begins a round.
   *
   * @param moves members that leave their nodes with this round's line
   */
  record Cut(long round, Purpose purpose, List<String> nodes, List<String> moves) implements Frame {

    /** What a round is for. */
    public enum Purpose {
      LINE,
      /** Members wait while work is undone. */
      ROLLBACK,
      /** The coordinator's last line: members wait for the next coordinator. */
      HAND_OVER
    }
  }

  /** Every node has reached the round, so all work from before it is a line. */
  record Settle() implements Frame {}

  /** The round's moves are done, and those members can be located again. */
  record Moved() implements Frame {}

  /** Undo what has failed, and whatever depends on these intervals. */
  record Undo(List<Long> intervals) implements Frame {}

  /** The rollback is complete. */
  record Resume() implements Frame {}

  /** All work from before this round is stored. The line's number is 0 if nothing had changed. */
  record Stored(long round, long line, long bytes, long nanos) implements Frame {}

  record Goodbye() implements Frame {}
}
