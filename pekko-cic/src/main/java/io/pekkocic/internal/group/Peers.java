package io.pekkocic.internal.group;

import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.store.format.StoredRef;
import java.util.concurrent.CompletableFuture;
import org.apache.pekko.actor.ActorPath;
import org.jspecify.annotations.Nullable;

/** The rest of a group that spans a cluster, as one node's members and keeper see it. */
public interface Peers {

  // For members, on their own threads.

  /** Returns the member, or the member's adapter, that has this path on whichever node. */
  @Nullable StoredRef addressOf(ActorPath path);

  /** Returns the member's number in the protocol, or 0 if this node does not know it. */
  int processOf(String id);

  /** Sends a letter, whose content is in its stored form, to wherever the member is. */
  void post(String to, Letter letter, long round);

  // For the keeper, on its thread.

  /** An actor has started for this member, and waits to be connected. */
  void arrived(String id);

  void left(String id);

  /** Mail has come for the member that this actor runs. Called about once in each round. */
  void inUse(String id, ActorPath actor);

  void failed();

  /** The member is refused and stops, with no message to blame. It will likely do so again. */
  void stuck(String id);

  void wantRound(long round);

  /** Completes {@code stored} when all work so far is stored. */
  void commit(CompletableFuture<Void> stored);

  /** Does what is due, and returns for how many nanoseconds nothing more will be. */
  long proceed(long now);

  /** The keeper has stopped, so this node can do nothing more for the group. */
  void close();
}
