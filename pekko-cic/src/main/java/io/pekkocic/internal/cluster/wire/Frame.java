package io.pekkocic.internal.cluster.wire;

import io.pekkocic.internal.store.format.StoredMessage;
import io.pekkocic.internal.store.layers.BaseLayers;
import io.pekkocic.internal.store.layers.Layer;
import io.pekkocic.protocol.Stamp;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One thing said over a link. Nodes are named by their ids, and intervals by their serials. */
public sealed interface Frame {

  // Between nodes.

  /** A message between members, with the interval that sent it and that interval's round. */
  record Mail(String to, StoredMessage message, long round, long interval, Stamp stamp)
      implements Frame {}

  /** What follows was routed by this version of the layout, and sent after this summary. */
  record Context(long layout, long summary) implements Frame {}

  /** The sender has begun this round, and waits for a {@link Receipt}. */
  record WantReceipt(long round) implements Frame {}

  /**
   * So many frames of {@link Mail} and {@link Undo} have been taken.
   *
   * @param unplaced the intervals with mail among them that waits for its receiver to be loaded
   */
  record Receipt(long count, List<Long> unplaced) implements Frame {}

  /** These intervals are undone, and so must be all that depends on them. */
  record Undo(long step, List<Long> intervals) implements Frame {}

  /** All that followed from that step is undone, on whichever node. */
  record Undone(long step) implements Frame {}

  /** The store may have mail for this member. */
  record Wake(String id) implements Frame {}

  /** Answer when all work so far is stored. */
  record Flush(long token) implements Frame {}

  record Flushed(long token) implements Frame {}

  // From a node to the coordinator.

  /**
   * The first frame to each coordinator.
   *
   * @param seated whether a layout has had this node
   * @param horizon no later share of the node has a new piece below this key
   * @param processes the end of the process numbers that it has been given
   */
  record Join(boolean seated, long horizon, int processes) implements Frame {}

  /**
   * What a node could put in a line.
   *
   * @param round it offers the work from before this one
   * @param revision rises when something no longer holds work back that did so before
   * @param peers the nodes that its unstored work has sent mail to, or had mail from
   * @param failure why it cannot write at present, or empty
   */
  record Summary(
      long number, long round, long revision, boolean hasWork, List<Integer> peers, String failure)
      implements Frame {}

  /** The cut would hold work that cannot be in a line, so these must be left out as well. */
  record Refused(long attempt, Map<String, Long> leftOut) implements Frame {}

  /**
   * The node's part of the cut is in the store.
   *
   * @param empty whether the cut changes nothing for this node
   * @param share absent if the node's layers are as they were
   */
  record Prepared(long attempt, boolean empty, @Nullable Share share) implements Frame {}

  /** A node's layers, newest first. No later share has a new piece below the horizon. */
  record Share(List<Layer> layers, long horizon) {}

  /** The node wants a shard: for an actor, or else only if no other node has it. */
  record Acquire(String shard, boolean forActor) implements Frame {}

  /** The node's share should join the base, and these shards, which are idle and stored, go. */
  record Release(List<String> shards) implements Frame {}

  /** Some layers of the base have been merged, as it was after so many earlier merges. */
  record Merged(long merges, BaseLayers.Merge merge) implements Frame {}

  /** Asks for the same token back, which shows that the node has heard all news until now. */
  record Ping(long token) implements Frame {}

  record WantProcesses(int count) implements Frame {}

  /** All that the node did is stored, and it will do nothing more. */
  record Leave() implements Frame {}

  // From the coordinator to a node.

  /**
   * The first frame to each node.
   *
   * @param attempt the last of the node's attempts that counts. Any later one never will.
   * @param claim the key of the coordinator's claim to the store
   */
  record Welcome(long attempt, long line, long claim) implements Frame {}

  /** The node's next pieces take keys from this one on. */
  record Lease(long firstKey) implements Frame {}

  /**
   * A layout that is stored.
   *
   * @param base absent if it has not changed
   */
  record View(Layout.Change change, @Nullable List<Layer> base) implements Frame {}

  /** Work on another node waits for a summary of this round. */
  record Advance(long round) implements Frame {}

  /** Write your part of this cut. It replaces any attempt that has had no outcome. */
  record Prepare(long attempt, Cut cut) implements Frame {}

  record Committed(long attempt, long line) implements Frame {}

  record Aborted(long attempt) implements Frame {}

  /** Another node has an actor in this shard. */
  record Vacate(String shard) implements Frame {}

  record Pong(long token) implements Frame {}

  /** The node's members may have these numbers in the protocol. */
  record Processes(int first, int count) implements Frame {}
}
